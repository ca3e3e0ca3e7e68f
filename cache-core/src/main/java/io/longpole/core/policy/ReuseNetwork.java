package io.longpole.core.policy;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.random.RandomGenerator;

/**
 * Predicts when a query will return: a survival model with a constant hazard in each band of a {@link ReuseForecast}, given by
 * a network with one hidden layer and fitted by maximum likelihood.
 *
 * <p>The network corrects a prior under which the hazard rises with popularity and falls as 1 / age, so an untrained one
 * is already a fair policy. Each output is the step from the band before. A band that no example has reached yet thus
 * continues from the last one that has.
 */
final class ReuseNetwork {
    static final int FEATURES = AccessFeatures.FEATURES + WorkloadFeatures.FEATURES;

    private static final int HIDDEN = 24;
    private static final int BATCH = 32;
    private static final float UNITS_PER_FEATURE = 20;
    private static final float LEVEL_GAIN = 1.5f;
    private static final float STEP_GAIN = 0.4f;
    private static final float PRIOR_LEVEL = -4;
    private static final float PRIOR_SLOPE = 1.5f;

    /** One surprising example must not undo many ordinary ones. */
    private static final float LARGEST_ERROR = 4;

    private final Layer first;
    private final Layer second;
    private long trainingSteps;

    private final float[] input = new float[FEATURES];
    private final float[] hidden = new float[HIDDEN];
    private final float[] hiddenError = new float[HIDDEN];
    private final float[] output = new float[ReuseForecast.BANDS];
    private final float[] outputError = new float[ReuseForecast.BANDS];
    private final float[] hazards = new float[ReuseForecast.BANDS];

    ReuseNetwork(RandomGenerator random) {
        first = new Layer(FEATURES, HIDDEN, 1, random);
        second = new Layer(HIDDEN, ReuseForecast.BANDS, 0, random);
    }

    /** Packs features into the bytes that the other methods take. */
    static void pack(float[] features, byte[] into) {
        for (int i = 0; i < FEATURES; i++) {
            into[i] = (byte)
                    Math.max(Byte.MIN_VALUE, Math.min(Byte.MAX_VALUE, Math.round(features[i] * UNITS_PER_FEATURE)));
        }
    }

    /** The hazard of each band, summed over its length. The array is reused by the next call. */
    float[] hazards(byte[] features) {
        run(features, 0, ReuseForecast.BANDS, false);
        return hazards;
    }

    /** Learns that after these features a query stayed away for so many requests, and whether it then returned. */
    void learn(byte[] features, int offset, int wait, boolean returned) {
        int last = Math.min(ReuseForecast.bandOf(wait - 1), ReuseForecast.BANDS - 1);
        run(features, offset, last + 1, true);
        float shareOfLast = (wait - 0.5f - ReuseForecast.startOf(last)) / ReuseForecast.lengthOf(last);
        Arrays.fill(outputError, 0);
        float laterErrors = 0;
        for (int band = last; band >= 0; band--) {
            float error =
                    band == last && shareOfLast <= 1 ? hazards[band] * shareOfLast - (returned ? 1 : 0) : hazards[band];
            laterErrors += Math.min(error, LARGEST_ERROR);
            outputError[band] = laterErrors * gainOf(band);
        }
        for (int i = 0; i < HIDDEN; i++) {
            hiddenError[i] = hidden[i] > 0 ? second.errorOfInput(i, outputError, last + 1) : 0;
        }
        second.accumulate(hidden, outputError);
        first.accumulate(input, hiddenError);
        if (++trainingSteps % BATCH == 0) {
            first.step(trainingSteps / BATCH);
            second.step(trainingSteps / BATCH);
        }
    }

    void save(ByteBuffer to) {
        to.putLong(trainingSteps);
        first.save(to);
        second.save(to);
    }

    int savedBytes() {
        return Long.BYTES + first.savedBytes() + second.savedBytes();
    }

    void load(ByteBuffer from) {
        trainingSteps = from.getLong();
        first.load(from);
        second.load(from);
    }

    private void run(byte[] features, int offset, int bands, boolean training) {
        for (int i = 0; i < FEATURES; i++) {
            input[i] = features[offset + i] * (1 / UNITS_PER_FEATURE);
        }
        first.forward(input, hidden, training);
        for (int i = 0; i < HIDDEN; i++) {
            hidden[i] = Math.max(0, hidden[i]);
        }
        second.forward(hidden, output, training);
        float logHazard = PRIOR_LEVEL + PRIOR_SLOPE * input[AccessFeatures.POPULARITY];
        for (int band = 0; band < bands; band++) {
            logHazard += output[band] * gainOf(band);
            hazards[band] = FastLog2.exp2(logHazard < -20 ? -20 : logHazard > 7 ? 7 : logHazard);
        }
    }

    private static float gainOf(int band) {
        return band == 0 ? LEVEL_GAIN : STEP_GAIN;
    }
}
