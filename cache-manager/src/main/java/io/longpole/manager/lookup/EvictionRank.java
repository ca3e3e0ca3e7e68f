package io.longpole.manager.lookup;

import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A policy's {@link io.longpole.core.policy.Standing standing} of a query, as it passes from manager to manager. */
record EvictionRank(
        List<String> firstToLeave,
        @Nullable Double value,
        @Nullable Double lowestValue) {
    static final EvictionRank NONE = new EvictionRank(List.of(), null, null);

    JsonObject toJson() {
        return new JsonObject()
                .put("first", new JsonArray(firstToLeave))
                .put("value", value)
                .put("lowest", lowestValue);
    }

    static EvictionRank fromJson(JsonObject json) {
        return new EvictionRank(
                json.getJsonArray("first").stream().map(String::valueOf).toList(),
                json.getDouble("value"),
                json.getDouble("lowest"));
    }
}
