package io.longpole.mock;

import io.longpole.core.query.QueryText;
import io.longpole.input.settings.MockBehavior;
import java.time.Duration;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;

/** One mock resource: decides what becomes of each call, and counts them. The same calls always have the same outcomes. */
final class MockResource {
    /** What becomes of a call. */
    sealed interface Outcome {
        record Answer(Duration after) implements Outcome {}

        record Fail(Duration after) implements Outcome {}

        record Throttle(Duration retryAfter) implements Outcome {}

        record Hang() implements Outcome {}
    }

    private final long seed;
    private final AtomicLong calls = new AtomicLong();
    private volatile MockBehavior behavior;

    MockResource(String name, MockBehavior behavior) {
        this.seed = QueryText.seedOf(name);
        this.behavior = behavior;
    }

    Outcome call(String query) {
        MockBehavior now = behavior;
        long call = calls.getAndIncrement();
        var latency = Duration.ofNanos(Math.round(now.latency().millis(seed, QueryText.seedOf(query), call) * 1e6));
        double chance = new SplittableRandom(seed + call).nextDouble();
        if (chance < now.hangRate()) {
            return new Outcome.Hang();
        }
        if (chance < now.hangRate() + now.throttleRate()) {
            return new Outcome.Throttle(now.retryAfter());
        }
        return chance < now.hangRate() + now.throttleRate() + now.errorRate()
                ? new Outcome.Fail(latency)
                : new Outcome.Answer(latency);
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
