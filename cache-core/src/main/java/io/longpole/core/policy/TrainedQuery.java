package io.longpole.core.policy;

/** One query of a {@link Training} log. */
final class TrainedQuery extends TrackedQuery {
    /** How many other queries appeared before it. */
    final int index;

    private int frequency;
    private double costPerMilliSum;

    /** QFS times the frequency: a whole number, so that equally steady queries tie exactly. */
    private long scaledInstability;

    TrainedQuery(long id, int index) {
        super(id);
        this.index = index;
    }

    void countRequest(double costPerMilli) {
        frequency++;
        costPerMilliSum += costPerMilli;
    }

    /** Counts a day on which it was asked, once all requests are counted. */
    void countDay(int requests, long daysInLog) {
        // The days below the mean fall short by just as much as those above exceed it, so idle days need no visit.
        scaledInstability += 2 * Math.max(0, requests * daysInLog - frequency);
    }

    int frequency() {
        return frequency;
    }

    /** The mean over its requests. */
    double costPerMilli() {
        return costPerMilliSum / frequency;
    }

    /** QFS: the sum over days of |requests − mean| / mean. */
    double instability() {
        return (double) scaledInstability / frequency;
    }
}
