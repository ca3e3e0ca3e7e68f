package io.longpole.mock;

import io.longpole.core.query.QueryText;
import io.longpole.input.settings.MockBehavior;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;

/** One mock resource: decides what becomes of each call, and counts them. The same calls always meet the same fates. */
final class MockResource {
    /** What becomes of a call. */
    sealed interface Fate {
        record Answer(Duration after) implements Fate {}

        record Fail(Duration after) implements Fate {}

        record Throttle(Duration retryAfter) implements Fate {}

        record Hang() implements Fate {}
    }

    private final long seed;
    private final AtomicLong calls = new AtomicLong();
    private volatile MockBehavior behavior;

    MockResource(String name, MockBehavior behavior) {
        this.seed = QueryText.seedOf(name);
        this.behavior = behavior;
    }

    Fate call(String query) {
        MockBehavior now = behavior;
        long call = calls.getAndIncrement();
        var latency = Duration.ofNanos(Math.round(now.latency().millis(seed, QueryText.seedOf(query), call) * 1e6));
        double chance = new SplittableRandom(seed + call).nextDouble();
        if (chance < now.hangRate()) {
            return new Fate.Hang();
        }
        if (chance < now.hangRate() + now.throttleRate()) {
            return new Fate.Throttle(now.retryAfter());
        }
        return chance < now.hangRate() + now.throttleRate() + now.errorRate()
                ? new Fate.Fail(latency)
                : new Fate.Answer(latency);
    }

    void reconfigure(MockBehavior changed) {
        behavior = changed;
    }

    long calls() {
        return calls.get();
    }

    void resetCalls() {
        calls.set(0);
    }
}
