package io.longpole.broker.resource;

import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Whether a resource is being left alone, and for how long. Each pause is twice the last, until it answers. Thread-safe. */
final class Suspension {
    static final Duration FIRST_PAUSE = Duration.ofSeconds(5);

    private static final Duration LONGEST_PAUSE = Duration.ofMinutes(5);

    /** One slip in a Retry-After header should not cost a resource for days. */
    private static final Duration LONGEST_ASKED_PAUSE = Duration.ofHours(1);

    private static final Duration SHORTEST_ASKED_PAUSE = Duration.ofSeconds(1);

    private final Clock clock;
    private Duration nextPause = FIRST_PAUSE;
    private long untilMillis;
    private String reason = "";

    /** A suspension that has just begun, of which the other brokers should hear. */
    record Pause(Duration length, String reason) {}

    Suspension(Clock clock) {
        this.clock = clock;
    }

    /** Empty if the resource may be called. */
    synchronized Optional<String> reason() {
        return clock.millis() < untilMillis ? Optional.of(reason) : Optional.empty();
    }

    /** Empty if one is already running: calls that fail together are one strike. */
    synchronized Optional<Pause> beginGrowing(String why) {
        if (reason().isPresent()) {
            return Optional.empty();
        }
        Duration length = nextPause;
        growBeyond(length);
        return begin(length, why);
    }

    /** Takes over another broker's pause, and its growth, since either of them may be the next to call. */
    synchronized void adopt(Duration left, String why) {
        growBeyond(left);
        begin(left, why);
    }

    /** Empty if a longer one is running. */
    Optional<Pause> beginAsAsked(Duration retryAfter, String why) {
        return begin(
                Collections.max(
                        List.of(SHORTEST_ASKED_PAUSE, Collections.min(List.of(retryAfter, LONGEST_ASKED_PAUSE)))),
                why);
    }

    /** Empty if a longer one is running. */
    private synchronized Optional<Pause> begin(Duration length, String why) {
        long end = clock.millis() + length.toMillis();
        if (end <= untilMillis) {
            return Optional.empty();
        }
        untilMillis = end;
        reason = why;
        return Optional.of(new Pause(length, why));
    }

    private void growBeyond(Duration pause) {
        nextPause = Collections.max(List.of(nextPause, Collections.min(List.of(pause.multipliedBy(2), LONGEST_PAUSE))));
    }

    /** An answer to a call from before the suspension proves nothing. */
    synchronized void answered() {
        if (reason().isEmpty()) {
            nextPause = FIRST_PAUSE;
        }
    }
}
