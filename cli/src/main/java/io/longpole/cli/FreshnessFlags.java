package io.longpole.cli;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.Freshness;
import io.longpole.input.settings.Values;
import io.longpole.simulator.sweep.ResultChange;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** When a simulation's entries expire, and how their results change until then. */
final class FreshnessFlags {
    @Option(names = "--ttl", paramLabel = "TIME", description = "Expire entries after such as 10m, in the log's time.")
    private @Nullable Duration ttl;

    @Option(names = "--max-ttl", paramLabel = "TIME", description = "Learn the TTL, between --ttl (then 1h) and this.")
    private @Nullable Duration maxTtl;

    @Option(
            names = "--result-lifetime",
            paramLabel = "TIME",
            description = "A model: each result gives way to another after this time, on average.")
    private @Nullable Duration lifetime;

    @Option(
            names = "--min-agreement",
            paramLabel = "P%",
            description = "The agreement at which a learned TTL ends (80%%).")
    private @Nullable String minAgreement;

    Optional<Duration> ttl() {
        return Optional.ofNullable(ttl == null && maxTtl != null ? Freshness.DEFAULT.ttl() : ttl);
    }

    Optional<ResultChange> change() {
        if (maxTtl != null && lifetime == null) {
            throw new BadInputException(
                    "--max-ttl needs --result-lifetime, such as 30d, since no log says how fast results change");
        }
        if (minAgreement != null && maxTtl == null) {
            throw new BadInputException("--min-agreement needs --max-ttl");
        }
        try {
            double least = minAgreement == null ? Freshness.DEFAULT.minAgreement() : Values.share(minAgreement);
            return Optional.ofNullable(lifetime)
                    .map(mean -> new ResultChange(mean, Optional.ofNullable(maxTtl), least));
        } catch (IllegalArgumentException e) {
            throw new BadInputException("--min-agreement: " + e.getMessage(), e);
        }
    }
}
