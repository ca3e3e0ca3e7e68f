package io.longpole.manager.shadow;

import io.vertx.core.json.JsonArray;

/**
 * What some requests' misses came to. The figures are not whole, because a sampled one is scaled up.
 *
 * @param requests those that missed anything
 * @param calls the entries missed
 * @param cost by the cache's own measure
 */
public record Spending(double requests, double calls, double waitMillis, double money, double cost) {
    public static final Spending NONE = new Spending(0, 0, 0, 0, 0);

    public Spending plus(Spending other, double weight) {
        return new Spending(
                requests + weight * other.requests,
                calls + weight * other.calls,
                waitMillis + weight * other.waitMillis,
                money + weight * other.money,
                cost + weight * other.cost);
    }

    JsonArray toJson() {
        return JsonArray.of(requests, calls, waitMillis, money, cost);
    }

    static Spending fromJson(JsonArray json) {
        return new Spending(
                json.getDouble(0), json.getDouble(1), json.getDouble(2), json.getDouble(3), json.getDouble(4));
    }
}
