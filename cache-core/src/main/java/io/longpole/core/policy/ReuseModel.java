package io.longpole.core.policy;

import java.nio.ByteBuffer;
import java.util.random.RandomGenerator;

/**
 * Learns from the stream of requests when each query will next be asked. It sees every request, whether or not its query
 * is cached, so what the policy evicts never biases what it learns.
 *
 * <p>Its clock counts requests. That needs no timestamps, and is also the unit in which a stay in the cache is paid for.
 */
final class ReuseModel {
    /** Leaves room before the first request for the made-up pasts of restored queries. */
    private static final long START = 1L << 40;

    // A young model goes over its few examples many times; an old one has only to keep up.
    private static final double EARLY_TRAINING_STEPS = 18;
    private static final double EARLY_REQUESTS = 10_000;
    private static final double STEADY_TRAINING_STEPS = 0.125;

    private static final int EXAMPLE_AGE_PER_REMEMBERED = 4;

    private final ReuseNetwork network;
    private final ReplayBuffer examples;
    private final QueryHistory history;
    private final WorkloadFeatures workload = new WorkloadFeatures();
    private long now = START;
    private double trainingStepsDue;

    private final ReuseForecast forecast = new ReuseForecast();
    private final float[] features = new float[ReuseNetwork.FEATURES];

    ReuseModel(RandomGenerator random) {
        network = new ReuseNetwork(random);
        examples = new ReplayBuffer(ReuseNetwork.FEATURES, random);
        history = new QueryHistory(lastRequest -> examples.lost(lastRequest, now));
    }

    /** The number of the latest request. */
    long now() {
        return now;
    }

    /** Advances the clock, and brings a query's access features up to date with a request. {@link #remember} must follow. */
    void count(long query, long timeMillis, AccessFeatures access) {
        now++;
        if (history.read(query, access)) {
            examples.returned(access.lastRequest, now);
            access.repeat(now, timeMillis);
        } else {
            access.begin(now, timeMillis);
        }
        workload.observe(access, timeMillis);
    }

    /** Keeps the latest request as an example, and learns from earlier ones. */
    void learn(byte[] known) {
        examples.add(now, known, (long) EXAMPLE_AGE_PER_REMEMBERED * history.limit());
        double trainingProgress = 1 + (now - START) / EARLY_REQUESTS;
        trainingStepsDue += STEADY_TRAINING_STEPS + EARLY_TRAINING_STEPS / (trainingProgress * trainingProgress);
        for (; trainingStepsDue >= 1; trainingStepsDue--) {
            examples.train(network, now);
        }
    }

    /** Reads a query's access features, and returns whether there were any. */
    boolean recall(long query, AccessFeatures access) {
        return history.read(query, access);
    }

    void remember(long query, AccessFeatures access, int cachedQueries) {
        history.accommodate(cachedQueries);
        history.write(query, access, now);
    }

    /** Writes down what is known at a query's last request. */
    void describe(AccessFeatures access, byte[] known) {
        access.describe(features);
        workload.describe(features, AccessFeatures.FEATURES);
        ReuseNetwork.pack(features, known);
    }

    /** Makes a {@link ReuseForecast} from what was known at a request. */
    void forecast(byte[] known, short[] into) {
        forecast.compute(network.hazards(known), into);
    }

    void save(ByteBuffer to) {
        to.putLong(now);
        network.save(to);
        examples.save(to, now);
        history.save(to, now);
    }

    int mostSavedBytes() {
        return Long.BYTES + network.savedBytes() + examples.mostSavedBytes() + history.mostSavedBytes();
    }

    void load(ByteBuffer from) {
        now = from.getLong();
        network.load(from);
        examples.load(from);
        history.load(from, now);
    }
}
