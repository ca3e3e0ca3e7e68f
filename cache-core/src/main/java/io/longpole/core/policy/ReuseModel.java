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
    private static final double EARLY_LESSONS = 18;
    private static final double EARLY_REQUESTS = 10_000;
    private static final double STEADY_LESSONS = 0.125;

    private static final int EXAMPLE_AGE_PER_REMEMBERED = 4;

    private final ReuseNetwork network;
    private final Examples examples;
    private final QueryHistory history;
    private final TrafficMood mood = new TrafficMood();
    private long now = START;
    private double lessonsDue;

    private final Forecast forecast = new Forecast();
    private final float[] features = new float[ReuseNetwork.FEATURES];

    ReuseModel(RandomGenerator random) {
        network = new ReuseNetwork(random);
        examples = new Examples(ReuseNetwork.FEATURES, random);
        history = new QueryHistory(lastRequest -> examples.lost(lastRequest, now));
    }

    /** The number of the latest request. */
    long now() {
        return now;
    }

    /** Advances the clock, and brings a query's habit up to date with a request. {@link #remember} must follow. */
    void count(long query, long timeMillis, Habit habit) {
        now++;
        if (history.read(query, habit)) {
            examples.returned(habit.lastRequest, now);
            habit.repeat(now, timeMillis);
        } else {
            habit.begin(now, timeMillis);
        }
        mood.observe(habit, timeMillis);
    }

    /** Keeps the latest request as an example, and learns from earlier ones. */
    void learn(byte[] known) {
        examples.add(now, known, (long) EXAMPLE_AGE_PER_REMEMBERED * history.limit());
        double maturity = 1 + (now - START) / EARLY_REQUESTS;
        lessonsDue += STEADY_LESSONS + EARLY_LESSONS / (maturity * maturity);
        for (; lessonsDue >= 1; lessonsDue--) {
            examples.teach(network, now);
        }
    }

    /** Reads a query's habit, and returns whether there was one. */
    boolean recall(long query, Habit habit) {
        return history.read(query, habit);
    }

    void remember(long query, Habit habit, int cachedQueries) {
        history.accommodate(cachedQueries);
        history.write(query, habit, now);
    }

    /** Writes down what is known at a query's last request. */
    void describe(Habit habit, byte[] known) {
        habit.describe(features);
        mood.describe(features, Habit.FEATURES);
        ReuseNetwork.pack(features, known);
    }

    /** Makes a {@link Forecast} from what was known at a request. */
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
