package io.longpole.service;

import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Ready from the start on. Redis has no say in this, since a broker serves without it. */
@Readiness
@Singleton
class StartedCheck implements HealthCheck {
    private final StoreApplication application;

    StartedCheck(StoreApplication application) {
        this.application = application;
    }

    @Override
    public HealthCheckResponse call() {
        return HealthCheckResponse.named("started")
                .status(application.isStarted())
                .build();
    }
}
