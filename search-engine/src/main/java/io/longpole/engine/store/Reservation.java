package io.longpole.engine.store;

import java.time.Duration;

/** What came of asking to spend a fee. */
public sealed interface Reservation {

    /** The fee has been counted in all its accounts. */
    record Granted() implements Reservation {}

    /** The fee would pass this account's budget. Nothing has been counted. */
    record OverBudget(Account account) implements Reservation {}

    /** The store may have lost spend, and gives those who know of it this long to put it back. Nothing has been counted. */
    record Paused(Duration left) implements Reservation {}

    /** The store did not answer in time. */
    record Unknown() implements Reservation {}
}
