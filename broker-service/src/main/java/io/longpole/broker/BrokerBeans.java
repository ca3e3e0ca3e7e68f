package io.longpole.broker;

import io.longpole.broker.fanout.Patience;
import io.longpole.broker.fanout.Timers;
import io.longpole.input.settings.Settings;
import io.longpole.store.FetchLocks;
import io.longpole.store.Shards;
import io.longpole.store.SharedLimits;
import io.micrometer.core.instrument.MeterRegistry;
import io.vertx.core.Vertx;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Singleton;

/** Makes beans of the plain classes that the broker is built from. */
@Singleton
class BrokerBeans {
    @Produces
    @Singleton
    Timers timers(Vertx vertx) {
        return Timers.of(vertx);
    }

    @Produces
    @Singleton
    Patience.Source patience(Settings settings, Timers timers, MeterRegistry metrics) {
        return new Patience.Source(settings.redis().timeout(), timers, metrics);
    }

    @Produces
    @Singleton
    FetchLocks locks(Shards shards) {
        return new FetchLocks(shards);
    }

    @Produces
    @Singleton
    SharedLimits limits(Shards shards) {
        return new SharedLimits(shards);
    }
}
