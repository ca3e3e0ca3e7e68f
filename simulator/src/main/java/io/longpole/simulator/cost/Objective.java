package io.longpole.simulator.cost;

import io.longpole.core.cost.CostModel;
import io.longpole.core.cost.HourlyPrices;

/** What a cache is meant to save, in the terms of the setting {@code cache.cost}. */
public sealed interface Objective {
    CostModel model();

    /** The wait for the slowest missed resource. */
    record Time() implements Objective {
        @Override
        public CostModel model() {
            return CostModel.TIME;
        }
    }

    /** The fees of all missed resources. */
    record Money() implements Objective {
        @Override
        public CostModel model() {
            return CostModel.MONEY;
        }
    }

    /** The fees, and the wait at so much a second. */
    record Blend(double moneyPerSecond) implements Objective {
        @Override
        public CostModel model() {
            return CostModel.blend(moneyPerSecond / 1000, 1);
        }
    }

    /** The wait at the price of its hour, from a file. */
    record Priced(String file, HourlyPrices prices) implements Objective {
        @Override
        public CostModel model() {
            return CostModel.pricedTime(prices);
        }
    }
}
