package io.longpole.input.settings;

import io.longpole.core.cost.CostModel;
import io.longpole.input.text.PriceTable;
import java.nio.file.Path;
import java.util.Optional;

/**
 * What the cache is meant to save.
 *
 * @param moneyPerSecond what a second of waiting is worth, in a blend
 * @param prices a table of hourly prices, which only the manager needs to have
 */
public record CostSettings(Kind kind, double moneyPerSecond, Optional<Path> prices) {
    /** The ways to count a request's misses. */
    public enum Kind {
        TIME,
        MONEY,
        BLEND,
        PRICED
    }

    static CostSettings read(Section cost, Path folder) {
        cost.allow("kind", "money-per-second", "prices");
        Kind kind = cost.optional("kind", Values.oneOf(Kind.class)).orElse(Kind.TIME);
        Optional<Double> rate = cost.optional("money-per-second", Values.number(0, 1_000_000_000));
        Optional<Path> prices = cost.optional("prices", folder::resolve);
        if (rate.isPresent() != (kind == Kind.BLEND)) {
            throw cost.fault("money-per-second", "goes together with 'kind: blend'");
        }
        if (prices.isPresent() != (kind == Kind.PRICED)) {
            throw cost.fault("prices", "goes together with 'kind: priced'");
        }
        return new CostSettings(kind, rate.orElse(0.0), prices);
    }

    /** Reads the price table, if there is one. */
    public CostModel model() {
        return switch (kind) {
            case TIME -> CostModel.TIME;
            case MONEY -> CostModel.MONEY;
            case BLEND -> CostModel.blend(moneyPerSecond / 1_000, 1);
            case PRICED -> CostModel.pricedTime(PriceTable.read(prices.orElseThrow()));
        };
    }
}
