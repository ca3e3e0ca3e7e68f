package io.longpole.engine.store;

import java.util.concurrent.CompletableFuture;

/** What clients and resources have spent and saved, on all brokers together. No method blocks, and any thread may call them. */
public interface SpendStore {

    /** Counts the fee in all its accounts or, if it would pass a budget, in none. The future may fail or take long. */
    CompletableFuture<Reservation> reserve(Charge charge);

    /** Adds the fee to a counter, whatever the budgets. The store hears of it soon, or once it can be reached. */
    void add(Counter counter, Charge charge);

    /** Each only grows, so that of two copies the larger is always the better one. */
    enum Counter {
        CHARGED,
        /** Charged for calls that then never reached their resource. */
        REFUNDED,
        SAVED
    }
}
