package io.longpole.core.policy;

/**
 * What the latest requests were like, whatever their queries. The same access pattern promises less in the middle of a scan, and
 * the same pause in requests is a longer one at night.
 */
final class WorkloadFeatures {
    static final int FEATURES = 5;

    private static final float FEW_REQUESTS = 4;
    private static final float MANY_REQUESTS = 32;

    private float noveltyOfFew = 0.5f;
    private float noveltyOfMany = 0.5f;
    private float burstinessOfFew;
    private float burstinessOfMany;
    private float logSecondsApart;
    private long lastMillis;

    /** Notes a request, given its query's access features with that request counted. */
    void observe(AccessFeatures access, long timeMillis) {
        float novel = access.gap() == 0 ? 1 : 0;
        float bursty = access.gap() > 0 && access.gap() <= MANY_REQUESTS ? 1 : 0;
        float seconds = (float) Math.min(86_400, Math.max(0, (timeMillis - lastMillis) / 1e3));
        noveltyOfFew = follow(noveltyOfFew, novel, FEW_REQUESTS);
        noveltyOfMany = follow(noveltyOfMany, novel, MANY_REQUESTS);
        burstinessOfFew = follow(burstinessOfFew, bursty, FEW_REQUESTS);
        burstinessOfMany = follow(burstinessOfMany, bursty, MANY_REQUESTS);
        logSecondsApart = follow(logSecondsApart, FastLog2.log2(1 + seconds), 8);
        lastMillis = timeMillis;
    }

    /** Writes {@link #FEATURES} features, each of the order of 1. */
    void describe(float[] features, int from) {
        features[from] = 2 * (noveltyOfFew - 0.5f);
        features[from + 1] = 3 * (noveltyOfMany - 0.5f);
        features[from + 2] = 3 * (burstinessOfFew - 0.2f);
        features[from + 3] = 3 * (burstinessOfMany - 0.2f);
        features[from + 4] = logSecondsApart / 4;
    }

    private static float follow(float average, float sample, float requests) {
        // The tiny term keeps an average of zeros from sinking into denormal numbers, which are slow.
        return average + (sample + 1e-9f - average) / requests;
    }
}
