package io.longpole.core.freshness;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Learns for how long one resource's answers stay true, from comparing entries with the calls that replace them.
 *
 * <p>The TTL is the age at which the {@link AgreementCurve} falls to the least agreement. Entries are compared only once they
 * have expired, so the curve ends near the TTL. The TTL may therefore reach past the curve's last good point, to at most twice
 * its age, and only as far as the change seen until then allows.
 *
 * <p>A curve of hundreds of comparisons moves slowly, so a CUSUM test (Page, 1954) watches for a resource that starts to
 * change. It adds up by how much comparisons fall short of the curve, and keeps them apart while that sum is positive. If the
 * sum passes its limit, they become the only evidence, and every entry stored until then is back at the shortest TTL.
 *
 * <p>A learner is deterministic and not thread-safe.
 */
public final class TtlLearner {
    /** The most queries of one resource whose last answer is remembered, to be compared with their next. */
    public static final int SAMPLED_QUERIES = 4_096;

    private static final byte VERSION = 1;
    private static final double FADING = 1 - 1 / 256.0;
    private static final double MAX_REACH = 2;
    private static final double STEP = 0.8;
    private static final double ROUNDING = 1e-6;

    // The test ignores a shortfall up to the slack. Its limit grows with the variance that a comparison can have.
    private static final double SLACK = 0.15;
    private static final double LIMIT = 2;
    private static final double LIMIT_PER_VARIANCE = 16;

    private final Bounds bounds;
    private AgreementCurve settled = new AgreementCurve();
    private AgreementCurve suspect = new AgreementCurve();
    private double shortfall;
    private long changedAtMillis;
    private long ttlMillis;

    /**
     * What the settings allow.
     *
     * @param minAgreement from 0 to 1
     */
    public record Bounds(Duration ttl, Duration maxTtl, double minAgreement) {
        public Bounds {
            if (maxTtl.compareTo(ttl) < 0) {
                throw new IllegalArgumentException("cannot be shorter than the ttl");
            }
        }

        /** For how long a sampled query keeps its place while it is not called again. */
        public Duration horizon() {
            return Collections.max(List.of(maxTtl.multipliedBy(2), Duration.ofDays(14)));
        }
    }

    /**
     * The means of some comparisons.
     *
     * @param comparisons how many; each counts for less as newer ones come
     */
    public record Point(double ageMillis, double agreement, double comparisons) {}

    public TtlLearner(Bounds bounds) {
        this.bounds = bounds;
        this.ttlMillis = bounds.ttl().toMillis();
    }

    /** Takes note that a new call gave this share of the results of an entry of this age. */
    public void observe(long timeMillis, long ageMillis, double agreement) {
        double age = (double) Math.max(1, ageMillis);
        double expected = ttlMillis > bounds.ttl().toMillis() ? settled.expectedAt(age) : 0;
        settled.fade(FADING);
        suspect.fade(FADING);
        suspect.add(new Point(age, agreement, 1));
        shortfall = Math.max(0, shortfall + expected - agreement - SLACK);
        boolean hasChanged = shortfall > LIMIT + LIMIT_PER_VARIANCE * expected * (1 - expected);
        if (hasChanged) {
            settled = new AgreementCurve();
            changedAtMillis = timeMillis;
            ttlMillis = bounds.ttl().toMillis();
            shortfall = 0;
        }
        if (shortfall == 0) {
            settled = settled.plus(suspect);
            suspect = new AgreementCurve();
        }
        updateTtl();
    }

    /** That of a new entry. */
    public Duration ttl() {
        return Duration.ofMillis(ttlMillis);
    }

    /** The longest for which an entry that was stored at this time is now served. */
    public Duration ttlOf(long storedAtMillis) {
        return storedAtMillis < changedAtMillis ? bounds.ttl() : ttl();
    }

    /** What has been measured, the youngest age first. */
    public List<Point> agreementByAge() {
        return settled.plus(suspect).bands();
    }

    /** All that it has learned, in at most 2 KB. */
    public byte[] save() {
        List<List<Point>> curves = List.of(settled.bands(), suspect.bands());
        var out = ByteBuffer.allocate(2_048);
        out.put(VERSION).putLong(ttlMillis).putLong(changedAtMillis).putDouble(shortfall);
        for (List<Point> curve : curves) {
            out.put((byte) curve.size());
            curve.forEach(point -> out.putDouble(point.ageMillis())
                    .putDouble(point.agreement())
                    .putDouble(point.comparisons()));
        }
        return Arrays.copyOf(out.array(), out.position());
    }

    /** Resumes from {@link #save}, under any bounds. If the bytes are damaged, or of an unknown version, it starts anew. */
    public static TtlLearner load(Bounds bounds, byte[] saved) {
        var learner = new TtlLearner(bounds);
        try {
            ByteBuffer in = ByteBuffer.wrap(saved);
            require(in.get() == VERSION);
            learner.ttlMillis = in.getLong();
            learner.changedAtMillis = in.getLong();
            learner.shortfall = in.getDouble();
            require(learner.shortfall >= 0);
            for (AgreementCurve curve : List.of(learner.settled, learner.suspect)) {
                for (int left = in.get(); left > 0; left--) {
                    var point = new Point(in.getDouble(), in.getDouble(), in.getDouble());
                    require(point.ageMillis() > 0 && point.ageMillis() < Long.MAX_VALUE);
                    require(point.agreement() >= 0 && point.agreement() <= 1 + ROUNDING);
                    require(point.comparisons() > 0 && point.comparisons() < Integer.MAX_VALUE);
                    curve.add(point);
                }
            }
        } catch (BufferUnderflowException | IllegalArgumentException e) {
            return new TtlLearner(bounds);
        }
        learner.updateTtl();
        return learner;
    }

    private static void require(boolean isSound) {
        if (!isSound) {
            throw new IllegalArgumentException("the saved state is damaged");
        }
    }

    /**
     * The TTL moves in steps down from the longest. Resources that are much alike then have the same one, so a query's entries
     * expire together and keep one search waiting, where each would otherwise keep another.
     */
    private void updateTtl() {
        double longest = (double) bounds.maxTtl().toMillis();
        double steps = Math.max(0, Math.ceil(Math.log(longestGoodAge() / longest) / Math.log(STEP) - ROUNDING));
        ttlMillis = Math.max(bounds.ttl().toMillis(), Math.round(longest * Math.pow(STEP, steps)));
    }

    private double longestGoodAge() {
        double least = bounds.minAgreement();
        double reach = 0;
        Point good = null;
        for (Point point : settled.plus(suspect).smoothed()) {
            if (point.agreement() < least - ROUNDING) {
                if (good == null) {
                    // The ages below the TTL are seldom seen. Steady decay suggests where they end, which never raises
                    // it.
                    return Math.min(
                            (double) ttlMillis, point.ageMillis() * Math.log(least) / Math.log(point.agreement()));
                }
                double share = (good.agreement() - least) / (good.agreement() - point.agreement());
                return Math.min(reach, good.ageMillis() + share * (point.ageMillis() - good.ageMillis()));
            }
            good = point;
            reach = point.ageMillis()
                    * Math.min(
                            MAX_REACH, (1 - least + ROUNDING) / Math.max(ROUNDING / MAX_REACH, 1 - point.agreement()));
        }
        return reach;
    }
}
