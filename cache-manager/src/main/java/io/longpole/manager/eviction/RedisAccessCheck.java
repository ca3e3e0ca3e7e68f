package io.longpole.manager.eviction;

import io.longpole.service.StoreWatch;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/**
 * A manager that Redis refuses is not ready, so that a rollout of wrong settings stops before it reaches the brokers. The
 * cause is in the log, since anyone may read this.
 */
@Readiness
@Singleton
class RedisAccessCheck implements HealthCheck {
    private final StoreWatch watch;

    RedisAccessCheck(StoreWatch watch) {
        this.watch = watch;
    }

    @Override
    public HealthCheckResponse call() {
        return HealthCheckResponse.named("redis-access")
                .status(!watch.isRefused())
                .build();
    }
}
