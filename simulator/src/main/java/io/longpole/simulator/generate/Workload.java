package io.longpole.simulator.generate;

import io.longpole.simulator.log.LoggedRequest;
import java.time.Instant;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/**
 * The shape of a synthetic log. Each request repeats a recent one, or one of long ago, or asks something new, or is
 * drawn from a catalogue whose popularity follows a power law. Requests arrive as a Poisson process.
 *
 * @param catalogue how many queries there are to draw from
 * @param skew the exponent of the power law: 0 makes all equally popular, and 1 is Zipf's law
 * @param recency the share of requests that repeat a recent one
 * @param returning the share that repeat one of long ago; they are new until the log is that old
 * @param novelty the share that are new
 */
public record Workload(
        int requests, int catalogue, double skew, double recency, double returning, double novelty, double perSecond) {
    /** A site's search box: a few very popular queries, and a long tail. */
    public static final Workload SITE = new Workload(100_000, 20_000, 1.0, 0.10, 0, 0.05, 20);

    /** Fitted to what Bakkal's thesis tells of its AOL excerpt: its length, distinct queries and LRU hit rates. */
    public static final Workload THESIS = new Workload(500_000, 1_620_000, 0.863, 0.011, 0.106, 0.247, 2);

    private static final long START_MILLIS =
            Instant.parse("2024-01-01T00:00:00Z").toEpochMilli();

    /** How far back a repeat reaches, in requests; each order of magnitude up to it is as likely as the next. */
    private static final int REACH = 1 << 16;

    /** How many requests back "long ago" starts: a day of the thesis's preset. It ends with the history. */
    private static final int LONG_AGO = 172_800;

    private static final int HISTORY = 1 << 19;

    public Workload {
        require(requests > 0, "requests must be at least 1");
        require(catalogue > 0, "catalogue must be at least 1");
        require(skew >= 0 && skew <= 5, "skew must lie between 0 and 5");
        require(
                recency >= 0 && returning >= 0 && novelty >= 0 && recency + returning + novelty <= 1,
                "recency, returning and novelty must be shares that add up to at most 1");
        require(perSecond >= 0.001 && perSecond <= 1e9, "rate must lie between 0.001 and 1e9");
    }

    public Workload withRequests(int count) {
        return new Workload(count, catalogue, skew, recency, returning, novelty, perSecond);
    }

    /** The requests, made as they are consumed. The same seed gives the same ones on every machine. */
    public Stream<LoggedRequest> generate(long seed) {
        return Stream.generate(new Visitors(this, seed)::next).limit(requests);
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }

    private static final class Visitors {
        private final Workload shape;
        private final SplittableRandom random;
        private final Phrases phrases = new Phrases();
        private final long[] history = new long[HISTORY];
        private int made;
        private long novelties;
        private double elapsedMillis;

        Visitors(Workload shape, long seed) {
            this.shape = shape;
            this.random = new SplittableRandom(seed);
        }

        LoggedRequest next() {
            long query = nextQuery();
            history[made++ % HISTORY] = query;
            elapsedMillis -= StrictMath.log(1 - random.nextDouble()) * 1000 / shape.perSecond;
            return new LoggedRequest(START_MILLIS + (long) elapsedMillis, phrases.spell(query), "");
        }

        private long nextQuery() {
            double kind = random.nextDouble();
            if (kind < shape.returning && made > LONG_AGO) {
                return earlier(random.nextInt(LONG_AGO, Math.min(made, HISTORY)));
            }
            if (kind < shape.returning + shape.novelty) {
                return shape.catalogue + novelties++;
            }
            if (kind < shape.returning + shape.novelty + shape.recency && made > 0) {
                return earlier(powerLaw(Math.min(made, REACH), 1));
            }
            return powerLaw(shape.catalogue, shape.skew) - 1L;
        }

        private long earlier(int distance) {
            return history[(made - distance) % HISTORY];
        }

        /** A rank from 1 to {@code ranks}, by inverting the continuous law. */
        private int powerLaw(int ranks, double exponent) {
            double rise = 1 - exponent;
            double uniform = random.nextDouble();
            double rank = Math.abs(rise) < 1e-9
                    ? StrictMath.pow(ranks + 1.0, uniform)
                    : StrictMath.pow(1 + uniform * (StrictMath.pow(ranks + 1.0, rise) - 1), 1 / rise);
            return Math.min(ranks, (int) rank);
        }
    }
}
