package io.longpole.manager.shadow;

import io.longpole.engine.guard.RecentLatencies;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.store.Event;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Estimates how long the calls that hits spared would have taken. It belongs to one thread.
 *
 * <p>An entry has the latency of the one call that filled it. That is the best guess where a query is always as slow. But it
 * may have been chance or a slow spell, and a hot query's hits would multiply the error. So a hit is given the latency of one
 * of its resource's recent calls instead: always if the entry's lies outside their range, and otherwise as often as queries
 * that were called twice have shown latency to be chance.
 */
final class HitLatencies {
    private static final int REMEMBERED_QUERIES = 512;
    private static final double FADING = 1 - 1 / 256.0;
    /** Until queries have been called twice, half of a latency is taken for chance. That errs least whichever is true. */
    private static final double PRIOR_CHANCE = 0.5;

    private static final double PRIOR_PAIRS = 4;

    private final Map<String, Calls> byResource = new HashMap<>();
    private final RandomGenerator random = new SplittableRandom(0);

    /** One resource's calls. The squares are of differences between the logarithms of two latencies. */
    private static final class Calls {
        final RecentLatencies recent = new RecentLatencies();
        final int[] queries = new int[REMEMBERED_QUERIES];
        final long[] lastMicros = new long[REMEMBERED_QUERIES];
        double pairs;
        double squaresWithinQueries;
        double squaresAcrossQueries;

        /** The share of a latency's variance that is not its query's. */
        double chance() {
            double measured = squaresAcrossQueries == 0 ? 0 : Math.min(1, squaresWithinQueries / squaresAcrossQueries);
            return (measured * pairs + PRIOR_CHANCE * PRIOR_PAIRS) / (pairs + PRIOR_PAIRS);
        }
    }

    HitLatencies(List<String> resources) {
        resources.forEach(name -> byResource.put(name, new Calls()));
    }

    /** Learns from the request's calls, and gives it with the estimates in place of its hits' latencies. */
    Event.Requested estimate(Event.Requested request) {
        // A slow spell is plain only at the fast resources, but it has slowed them all.
        boolean isUnusual = false;
        for (int place = 0; place < request.served().size(); place++) {
            ResourceUsage served = request.served().get(place);
            Calls calls = byResource.get(request.asked().get(place));
            if (calls != null && isPlainHit(served)) {
                isUnusual |= !calls.recent.isUsual(served.latencyMicros());
            } else if (calls != null && !served.hit() && served.bytes() != 0) {
                observe(calls, request.queryAt(place), served.latencyMicros());
            }
        }
        var estimates = new ArrayList<>(request.served());
        for (int place = 0; place < estimates.size(); place++) {
            ResourceUsage served = estimates.get(place);
            Calls calls = byResource.get(request.asked().get(place));
            if (calls != null && isPlainHit(served) && (isUnusual || random.nextDouble() < calls.chance())) {
                estimates.set(place, served.withLatency(calls.recent.draw(random, served.latencyMicros())));
            }
        }
        return request.withServed(estimates);
    }

    void observe(Event.StoredLate late) {
        Calls calls = byResource.get(late.entry().resource());
        if (calls != null) {
            observe(calls, late.query(), late.entry().latencyMicros());
        }
    }

    private void observe(Calls calls, QueryId query, long micros) {
        int slot = Math.floorMod(query.hashCode(), REMEMBERED_QUERIES);
        long last = calls.lastMicros[slot];
        if (calls.queries[slot] == query.hashCode() && last > 0) {
            calls.pairs = calls.pairs * FADING + 1;
            calls.squaresWithinQueries = calls.squaresWithinQueries * FADING + squareOf(micros, last);
            calls.squaresAcrossQueries =
                    calls.squaresAcrossQueries * FADING + squareOf(micros, calls.recent.draw(random, last));
        }
        calls.queries[slot] = query.hashCode();
        calls.lastMicros[slot] = micros;
        calls.recent.add(micros);
    }

    /** One that shared no call under way, whose latency is known for a fact. */
    private static boolean isPlainHit(ResourceUsage served) {
        return served.hit() && served.waitedMicros() == 0;
    }

    private static double squareOf(long micros, long others) {
        return Math.pow(Math.log((micros + 1.0) / (others + 1.0)), 2);
    }
}
