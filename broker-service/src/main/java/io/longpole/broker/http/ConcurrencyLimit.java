package io.longpole.broker.http;

import java.time.Duration;

/**
 * How many searches a broker takes at once. That is {@code max-requests}, until its processors fall so far behind that every search
 * would time out. The limit then follows the event loop's lag, down while there is any and up while there is none, which holds it
 * near what the broker can finish. One thread at a time calls {@link #sample}, and any may read the limit.
 */
final class ConcurrencyLimit {
    static final Duration INTERVAL = Duration.ofMillis(100);

    /** A loop that is only busy lags less. */
    private static final Duration QUEUEING = Duration.ofMillis(30);

    /** A burst is over sooner. */
    private static final Duration STANDING = Duration.ofSeconds(1);

    /** Under overload, searches pile up. Many that wait for slow resources may lag after a pause, but they do not multiply. */
    private static final double PILE_UP = 1.25;

    /** Fewer are what a few patient clients keep under way, who slow down by themselves. */
    private static final int LEAST_TO_BEGIN = 256;

    private static final int LEAST = 32;

    private final int most;
    private final Duration harmfulLag;
    private volatile int limit;
    private Duration queueingFor = Duration.ZERO;
    private boolean hasHarmed;
    private int underWayWhenCalm;

    /** From the harmful lag on, searches give up on Redis. */
    ConcurrencyLimit(int most, Duration harmfulLag) {
        this.most = most;
        this.harmfulLag = harmfulLag;
        this.limit = most;
    }

    int get() {
        return limit;
    }

    /** Is told how late a timer of {@link #INTERVAL} was. */
    void sample(Duration lag, int underWay) {
        boolean isQueueing = lag.compareTo(QUEUEING) > 0;
        queueingFor = isQueueing ? queueingFor.plus(lag).plus(INTERVAL) : Duration.ZERO;
        hasHarmed = isQueueing && (hasHarmed || lag.compareTo(harmfulLag) > 0);
        int now = limit;
        if (!isQueueing) {
            underWayWhenCalm = underWay;
            limit = Math.min(most, now + 1 + now / 16);
        } else if (now < most ? underWay > now / 2 : isOverloaded(underWay)) {
            limit = Math.min(now, Math.max(LEAST, Math.min(now, underWay) * 3 / 4));
        }
    }

    private boolean isOverloaded(int underWay) {
        return hasHarmed
                && queueingFor.compareTo(STANDING) >= 0
                && underWay >= Math.max(LEAST_TO_BEGIN, PILE_UP * underWayWhenCalm);
    }
}
