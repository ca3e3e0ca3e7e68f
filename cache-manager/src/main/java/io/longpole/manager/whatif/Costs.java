package io.longpole.manager.whatif;

import io.longpole.core.latency.Distribution;
import io.longpole.core.latency.LatencyProfile;
import io.longpole.core.latency.LatencyProfile.Draw;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.manager.activity.ResourceStatsTable;
import io.longpole.simulator.cost.CostSource;
import io.longpole.simulator.cost.Draws;
import io.longpole.simulator.cost.Profile;
import io.longpole.simulator.log.QueryLog;
import java.util.List;
import java.util.Optional;

/**
 * The costs of a simulation.
 *
 * @param origin where they came from, in words
 */
record Costs(CostSource source, String origin) {
    private static final String USUAL_PROFILE = "mixed-10";
    private static final int USUAL_ENTRY_BYTES = 4 << 10;

    /** Those of the named profile. With no name: the log's own, or else the live resources', or else typical ones. */
    static Costs choose(
            Optional<String> profile, QueryLog log, List<ResourceSettings> resources, ResourceStatsTable live) {
        if (profile.isEmpty() && !log.resources().isEmpty()) {
            return new Costs(CostSource.recordedIn(log), "recorded by the broker");
        }
        List<Profile.Resource> measured = resources.stream()
                .flatMap(resource -> measured(resource, live).stream())
                .toList();
        String name = profile.orElse(measured.isEmpty() ? USUAL_PROFILE : SimulationRequest.LIVE);
        Optional<Profile> builtIn = Profile.builtIn(name);
        if (builtIn.isPresent()) {
            return new Costs(
                    builtIn.get().costsOf(log, new Draws(0, USUAL_ENTRY_BYTES)), "drawn from the profile " + name);
        }
        if (measured.isEmpty()) {
            throw new BadInputException(
                    "profile: no resource has answered yet, so none has a live latency; use " + USUAL_PROFILE);
        }
        var draws = new Draws(0, live.meanEntryBytes().orElse(USUAL_ENTRY_BYTES));
        return new Costs(
                new Profile(measured).costsOf(log, draws), "drawn from the recent latencies of the live resources");
    }

    private static Optional<Profile.Resource> measured(ResourceSettings resource, ResourceStatsTable live) {
        return Optional.of(live.sampleMillis(resource.name()))
                .filter(samples -> !samples.isEmpty())
                .map(samples -> new LatencyProfile(new Distribution.Samples(samples), Draw.PER_QUERY))
                .map(latency -> new Profile.Resource(resource.name(), latency, resource.fee()));
    }
}
