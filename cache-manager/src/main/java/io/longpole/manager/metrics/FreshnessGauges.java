package io.longpole.manager.metrics;

import io.longpole.manager.freshness.LearnedTtls;
import io.longpole.service.StoreApplication;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.Startup;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.subscription.Cancellable;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;

/** Each resource's TTL and agreement, as last read from Redis. Every manager gives the same figures. */
@Startup
@Singleton
class FreshnessGauges {
    private static final Duration INTERVAL = Duration.ofSeconds(2);

    private final LearnedTtls ttls;
    private volatile List<LearnedTtls.ResourceFreshness> last;
    private volatile Cancellable readings = () -> {};

    /** A range of ages, which its label names by the end. */
    private record Ages(String label, Duration end) {}

    FreshnessGauges(LearnedTtls ttls, MeterRegistry registry) {
        this.ttls = ttls;
        this.last = ttls.lastRead();
        List<Ages> ranges = List.of(
                new Ages("1m", Duration.ofMinutes(1)),
                new Ages("10m", Duration.ofMinutes(10)),
                new Ages("1h", Duration.ofHours(1)),
                new Ages("6h", Duration.ofHours(6)),
                new Ages("1d", Duration.ofDays(1)),
                new Ages("3d", Duration.ofDays(3)),
                new Ages("7d", Duration.ofDays(7)),
                new Ages("more", Duration.ofSeconds(Long.MAX_VALUE)));
        IntStream.range(0, last.size()).forEach(place -> {
            Tags resource = Tags.of("resource", last.get(place).name());
            Gauge.builder("longpole.resource.ttl.seconds", () -> last.get(place).ttlSeconds())
                    .description("The TTL in force")
                    .tags(resource)
                    .register(registry);
            for (int i = 0; i < ranges.size(); i++) {
                Duration start =
                        i == 0 ? Duration.ofSeconds(-1) : ranges.get(i - 1).end();
                Ages range = ranges.get(i);
                Gauge.builder("longpole.resource.agreement.ratio", () -> agreement(last.get(place), start, range.end()))
                        .description("The share of an entry's results that a new call gave too, by the entry's age")
                        .tags(resource.and("age", range.label()))
                        .register(registry);
            }
        });
    }

    void start(@Observes StoreApplication.Started started) {
        readings = Multi.createFrom()
                .ticks()
                .every(INTERVAL)
                .onOverflow()
                .drop()
                .onItem()
                .transformToUniAndConcatenate(tick -> ttls.read().onFailure().recoverWithItem(ttls::lastRead))
                .subscribe()
                .with(reading -> last = reading);
    }

    void stop(@Observes ShutdownEvent shutdown) {
        readings.cancel();
    }

    /** NaN if nothing of such an age has been compared. */
    private static double agreement(LearnedTtls.ResourceFreshness resource, Duration start, Duration end) {
        double sum = 0;
        double comparisons = 0;
        for (LearnedTtls.AtAge band : resource.agreementByAge()) {
            if (band.ageSeconds() > (double) start.toSeconds() && band.ageSeconds() <= (double) end.toSeconds()) {
                sum += band.comparisons() * band.agreement() / 100;
                comparisons += band.comparisons();
            }
        }
        return sum / comparisons;
    }
}
