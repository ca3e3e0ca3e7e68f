package io.longpole.core.policy;

/**
 * The hits that a query promises for each request that it stays cached, at every age since its last request.
 *
 * <p>Ages are counted in requests to the cache, and fall in bands that double in length. The promise at an age is the best
 * ratio of expected hits to expected stay over all the later ages at which the query could be given up, as in LHD
 * (Beckmann, Chen and Cidon 2018). So a query that is quiet now but likely to return tomorrow is not dropped tonight.
 *
 * <p>A forecast is an array of scaled logarithms, one for each band.
 */
final class ReuseForecast {
    static final int BANDS = 24;

    private static final int FIRST_BAND_LOG2 = 2;
    private static final float UNITS_PER_DOUBLING = 256;

    // For each band, the best run of bands that starts with it.
    private final float[] hits = new float[BANDS];
    private final float[] stay = new float[BANDS];
    private final float[] survival = new float[BANDS];
    private final int[] end = new int[BANDS];

    static int bandOf(int age) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(age >> FIRST_BAND_LOG2);
    }

    static int startOf(int band) {
        return band == 0 ? 0 : lengthOf(band);
    }

    static int lengthOf(int band) {
        return 1 << (FIRST_BAND_LOG2 + Math.max(0, band - 1));
    }

    /** The base-2 logarithm of the promise at an age, interpolated between the middles of the bands. */
    static float logDensity(short[] forecast, long age) {
        float position = FastLog2.log2((float) age + 0.5f) - FIRST_BAND_LOG2 + 0.5f;
        if (position <= 0) {
            return forecast[0] / UNITS_PER_DOUBLING;
        }
        int band = (int) position;
        if (band >= BANDS - 1) {
            return forecast[BANDS - 1] / UNITS_PER_DOUBLING - (position - (BANDS - 1));
        }
        return (forecast[band] + (forecast[band + 1] - forecast[band]) * (position - band)) / UNITS_PER_DOUBLING;
    }

    /** Works out a forecast from the hazard of each band, summed over its length. */
    void compute(float[] hazards, short[] into) {
        for (int band = BANDS - 1; band >= 0; band--) {
            float hazard = hazards[band];
            // (e^h − 1) / h by its series, which stays exact where the hazard is tiny.
            float growth = 1 + hazard * (1 / 2f + hazard * (1 / 6f + hazard * (1 / 24f)));
            survival[band] = 1 / (1 + hazard * growth);
            hits[band] = hazard * growth * survival[band];
            stay[band] = lengthOf(band) * growth * survival[band];
            end[band] = band + 1;
            while (end[band] < BANDS && hits[end[band]] * stay[band] > hits[band] * stay[end[band]]) {
                extend(band, end[band]);
            }
            into[band] = (short) (FastLog2.log2(hits[band] / stay[band]) * UNITS_PER_DOUBLING);
        }
    }

    private void extend(int band, int next) {
        hits[band] += survival[band] * hits[next];
        stay[band] += survival[band] * stay[next];
        survival[band] *= survival[next];
        end[band] = end[next];
    }
}
