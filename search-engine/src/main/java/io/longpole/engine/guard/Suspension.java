package io.longpole.engine.guard;

import io.longpole.engine.store.SuspensionCause;
import io.longpole.engine.store.SuspensionNotice;
import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongSupplier;

/**
 * Whether a resource is being left alone, by everyone or by one user, and for how long. Unless the resource names a time,
 * each pause is twice the last, until it answers. Thread-safe.
 */
final class Suspension {
    static final Duration FIRST_PAUSE = Duration.ofSeconds(5);

    private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);
    private static final Duration FIVE_MINUTES = Duration.ofMinutes(5);

    /** One slip in a header should not cost a resource for days, and a call an hour harms no quota. */
    private static final Duration LONGEST_PAUSE = Duration.ofHours(1);

    /** Ends that are this close count as the same, since calls and messages take time. */
    private static final long SAME_END_MILLIS = 250;

    private final LongSupplier clock;
    private final boolean areCallsFree;
    private Duration nextPause = FIRST_PAUSE;
    private long untilMillis;
    private SuspensionNotice notice = new SuspensionNotice(SuspensionCause.FAILING, "", "", Duration.ZERO);

    /** Since when Redis has had it, by {@link Scheduler#nanoTime}. */
    private OptionalLong sharedNanos = OptionalLong.empty();

    Suspension(LongSupplier clock, boolean areCallsFree) {
        this.clock = clock;
        this.areCallsFree = areCallsFree;
    }

    /** Empty if the resource may be called. */
    synchronized Optional<String> reason() {
        return clock.getAsLong() < untilMillis ? Optional.of(notice.reason()) : Optional.empty();
    }

    /**
     * Returns what the other brokers should hear, or nothing if a running suspension covers this one: calls that fail
     * together are one strike.
     *
     * @param asked the pause that the resource has asked for
     */
    synchronized Optional<SuspensionNotice> begin(
            SuspensionCause cause, String why, String failure, Optional<Duration> asked) {
        Duration length = asked.map(pause -> between(SHORTEST_PAUSE, pause, LONGEST_PAUSE))
                .orElseGet(() -> nextBackoff(cause));
        return extend(new SuspensionNotice(cause, why, failure, length)) ? Optional.of(notice) : Optional.empty();
    }

    private Duration nextBackoff(SuspensionCause cause) {
        if (reason().isPresent()) {
            // Only running out of credit is news during a pause.
            return cause == SuspensionCause.OUT_OF_CREDIT ? FIVE_MINUTES : Duration.ZERO;
        }
        Duration length = backoff(cause);
        growBeyond(length);
        return length;
    }

    private Duration backoff(SuspensionCause cause) {
        return switch (cause) {
            // A trial call that costs nothing is worth making often, to be back soon after the resource is.
            case FAILING -> areCallsFree ? FIRST_PAUSE : between(FIRST_PAUSE, nextPause, FIVE_MINUTES);
            case RATE_LIMITED -> between(FIRST_PAUSE, nextPause, FIVE_MINUTES);
            case OUT_OF_CREDIT -> between(FIVE_MINUTES, nextPause, LONGEST_PAUSE);
        };
    }

    /** Takes over another broker's pause, and its growth, since either of them may be the next to call. */
    synchronized void adopt(SuspensionNotice theirs, long nowNanos) {
        growBeyond(theirs.left());
        extend(theirs);
        shared(nowNanos);
    }

    /** What is left of a running suspension that has not reached Redis. */
    synchronized Optional<SuspensionNotice> unshared() {
        Duration left = Duration.ofMillis(untilMillis - clock.getAsLong());
        return left.toMillis() > 0 && sharedNanos.isEmpty()
                ? Optional.of(new SuspensionNotice(notice.cause(), notice.reason(), notice.failure(), left))
                : Optional.empty();
    }

    /** Redis has it now. */
    synchronized void shared(long nowNanos) {
        sharedNanos = OptionalLong.of(nowNanos);
    }

    /** Redis had no such suspension when it was asked. If it had been told before then, it was lifted. Tells whether so. */
    synchronized boolean liftIfSharedBefore(long askedNanos) {
        // In its last moments it may simply have ended sooner there, which says nothing for the resource.
        boolean isLifted = untilMillis - clock.getAsLong() > SAME_END_MILLIS
                && sharedNanos.isPresent()
                && askedNanos - sharedNanos.getAsLong() > 0;
        if (isLifted) {
            untilMillis = 0;
            nextPause = FIRST_PAUSE;
        }
        return isLifted;
    }

    /** An answer to a call from before the suspension proves nothing. */
    synchronized void answered() {
        if (reason().isEmpty()) {
            nextPause = FIRST_PAUSE;
        }
    }

    /** False if one is running that ends no sooner. */
    private boolean extend(SuspensionNotice next) {
        long end = clock.getAsLong() + next.left().toMillis();
        if (reason().isPresent() && end <= untilMillis + SAME_END_MILLIS) {
            return false;
        }
        untilMillis = end;
        notice = next;
        sharedNanos = OptionalLong.empty();
        return true;
    }

    private void growBeyond(Duration pause) {
        nextPause = between(nextPause, pause.multipliedBy(2), LONGEST_PAUSE);
    }

    private static Duration between(Duration least, Duration wanted, Duration most) {
        return Collections.max(List.of(least, Collections.min(List.of(wanted, most))));
    }
}
