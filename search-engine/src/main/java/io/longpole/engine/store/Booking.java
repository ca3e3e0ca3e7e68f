package io.longpole.engine.store;

import java.time.Duration;

/**
 * What came of asking for a turn under a rate.
 *
 * @param delay until the earliest free turn
 * @param isBooked false if that is later than the caller would wait
 */
public record Booking(Duration delay, boolean isBooked) {

    public static Booking within(Duration longestWait, Duration delay) {
        return new Booking(delay, delay.compareTo(longestWait) <= 0);
    }
}
