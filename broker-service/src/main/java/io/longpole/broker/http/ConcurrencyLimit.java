package io.longpole.broker.http;

import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;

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

    private static final Duration LEAST_HARMFUL_LAG = Duration.ofMillis(200);

    /** A search queues for the loop at each of its steps, and should still have most of its wait left for the resource. */
    private static final int LAGS_IN_A_WAIT = 15;

    private final int most;
    private final Duration harmfulLag;
    private volatile int limit;
    private Duration queueingFor = Duration.ZERO;
    private boolean hasHarmed;
    private int underWayWhenCalm;

    ConcurrencyLimit(int most, Duration harmfulLag) {
        this.most = most;
        this.harmfulLag = harmfulLag;
        this.limit = most;
    }

    /** The lag from which searches begin to give up on Redis and on resources. */
    static Duration harmfulLag(Settings settings) {
        Duration shortestWait = Stream.concat(
                        settings.resources().stream().map(ResourceSettings::waitLimit),
                        settings.routes().stream().flatMap(route -> route.waitLimit().stream()))
                .min(Duration::compareTo)
                .orElse(Duration.ZERO);
        return Collections.max(
                List.of(LEAST_HARMFUL_LAG, settings.redis().timeout(), shortestWait.dividedBy(LAGS_IN_A_WAIT)));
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
