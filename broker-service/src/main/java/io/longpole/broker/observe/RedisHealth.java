package io.longpole.broker.observe;

import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.service.Outage;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Counts the Redis commands that fail, and logs when that begins and ends. */
@Singleton
public class RedisHealth implements RedisTimeoutBudget.Listener {
    /** While only some shards are down, one command fails and the next works, which would flood the log. */
    private static final Duration QUIET = Duration.ofSeconds(30);

    private final Outage reads = new Outage("Reading from Redis", QUIET);
    private final Outage writes = new Outage("Writing to Redis", QUIET);
    private final Counter failures;

    RedisHealth(MeterRegistry metrics) {
        this.failures = Counter.builder("longpole.redis.failures")
                .description("Redis commands that failed or were late")
                .register(metrics);
    }

    @Override
    public void succeeded(boolean isWrite) {
        (isWrite ? writes : reads).end();
    }

    @Override
    public void failed(boolean isWrite, Throwable cause) {
        failures.increment();
        (isWrite ? writes : reads).begin(cause);
    }
}
