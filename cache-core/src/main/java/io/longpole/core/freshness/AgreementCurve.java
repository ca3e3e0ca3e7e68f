package io.longpole.core.freshness;

import java.util.ArrayList;
import java.util.List;

/** Agreement against age, from comparisons that are pooled in bands of age. Each band is twice as wide as the last. */
final class AgreementCurve {
    /** The last starts at 35 years. */
    private static final int BANDS = 41;
    /** A mean of fewer comparisons says too little. */
    private static final double ENOUGH = 7.5;
    /** A band with less than this is forgotten. */
    private static final double NEGLIGIBLE = 0.05;
    /** A rise with age that is no larger than this is left as it is, since pooling loses the evidence for the older age. */
    private static final double NOISE = 0.05;

    private final double[] weights = new double[BANDS];
    private final double[] ageSums = new double[BANDS];
    private final double[] agreementSums = new double[BANDS];

    void add(TtlLearner.Point point) {
        int band = Math.min(BANDS - 1, Math.getExponent(Math.max(1, point.ageMillis())));
        weights[band] += point.comparisons();
        ageSums[band] += point.comparisons() * point.ageMillis();
        agreementSums[band] += point.comparisons() * point.agreement();
    }

    void fade(double factor) {
        for (int band = 0; band < BANDS; band++) {
            double kept = weights[band] < NEGLIGIBLE ? 0 : factor;
            weights[band] *= kept;
            ageSums[band] *= kept;
            agreementSums[band] *= kept;
        }
    }

    AgreementCurve plus(AgreementCurve other) {
        var sum = new AgreementCurve();
        bands().forEach(sum::add);
        other.bands().forEach(sum::add);
        return sum;
    }

    /** As measured, the youngest first. */
    List<TtlLearner.Point> bands() {
        var points = new ArrayList<TtlLearner.Point>();
        for (int band = 0; band < BANDS; band++) {
            if (weights[band] > 0) {
                points.add(new TtlLearner.Point(
                        ageSums[band] / weights[band], agreementSums[band] / weights[band], weights[band]));
            }
        }
        return points;
    }

    /**
     * Points that each rest on enough comparisons, and that hardly rise with age. Neighbours are pooled until that holds, as in
     * isotonic regression. Too few comparisons at the oldest ages are left out.
     */
    List<TtlLearner.Point> smoothed() {
        var points = new ArrayList<TtlLearner.Point>();
        for (TtlLearner.Point band : bands()) {
            TtlLearner.Point pooled = band;
            while (!points.isEmpty() && needsPooling(points.get(points.size() - 1), pooled)) {
                pooled = pool(points.remove(points.size() - 1), pooled);
            }
            points.add(pooled);
        }
        points.removeIf(point -> point.comparisons() < ENOUGH);
        return points;
    }

    /**
     * The agreement to expect at an age. Beyond the oldest point it is the least possible: over twice the time, at most twice
     * as much can change.
     */
    double expectedAt(double ageMillis) {
        var younger = new TtlLearner.Point(0, 0, 0);
        for (TtlLearner.Point point : smoothed()) {
            if (ageMillis <= point.ageMillis()) {
                return younger.comparisons() == 0
                        ? point.agreement()
                        : younger.agreement()
                                + (point.agreement() - younger.agreement())
                                        * (ageMillis - younger.ageMillis())
                                        / (point.ageMillis() - younger.ageMillis());
            }
            younger = point;
        }
        return younger.comparisons() == 0
                ? 0
                : Math.max(0, 1 - (1 - younger.agreement()) * ageMillis / younger.ageMillis());
    }

    private static boolean needsPooling(TtlLearner.Point younger, TtlLearner.Point older) {
        return younger.comparisons() < ENOUGH
                || (older.comparisons() >= ENOUGH && older.agreement() > younger.agreement() + NOISE);
    }

    /** It has the age of the heavier, since with a mean age one very old comparison would vouch for ages that none has seen. */
    private static TtlLearner.Point pool(TtlLearner.Point one, TtlLearner.Point other) {
        double weight = one.comparisons() + other.comparisons();
        double share = other.comparisons() / weight;
        return new TtlLearner.Point(
                share > 0.5 ? other.ageMillis() : one.ageMillis(),
                one.agreement() + share * (other.agreement() - one.agreement()),
                weight);
    }
}
