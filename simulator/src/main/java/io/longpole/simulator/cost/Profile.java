package io.longpole.simulator.cost;

import io.longpole.core.latency.Distribution;
import io.longpole.core.latency.LatencyProfile;
import io.longpole.core.latency.LatencyProfile.Draw;
import io.longpole.core.policy.ResourceSet;
import io.longpole.core.query.QueryText;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import io.longpole.input.text.LatencySamples;
import io.longpole.simulator.log.QueryLog;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Resources whose latencies are drawn from distributions, just as the mock service draws them. */
public record Profile(List<Resource> resources) {
    public record Resource(String name, LatencyProfile latency, double fee) {
        static Resource free(String name, Distribution latency) {
            return new Resource(name, new LatencyProfile(latency, Draw.PER_QUERY), 0);
        }
    }

    public Profile {
        resources = List.copyOf(resources);
    }

    /** The profile {@code mixed-10} or {@code mixed-50}, if that is the name. */
    public static Optional<Profile> builtIn(String name) {
        return Optional.ofNullable(Map.of("mixed-10", 1, "mixed-50", 5).get(name))
                .map(Profile::mixed);
    }

    /** A built-in profile, or else a file: settings with mock resources if its name says YAML, else latency samples. */
    public static Profile load(String nameOrFile, Map<String, String> environment) {
        return builtIn(nameOrFile).orElseGet(() -> {
            Path file = Path.of(nameOrFile);
            if (!Files.exists(file)) {
                throw new BadInputException("the profile " + nameOrFile + " is neither a file, mixed-10 nor mixed-50");
            }
            return nameOrFile.matches("(?i).*\\.ya?ml")
                    ? ofMocks(file, Settings.load(Optional.of(file), environment))
                    : ofSamples(file, LatencySamples.read(file));
        });
    }

    /** The same distributions, all drawn in one way. */
    public Profile drawn(Draw draw) {
        return new Profile(resources.stream()
                .map(old -> new Resource(
                        old.name(), new LatencyProfile(old.latency().distribution(), draw), old.fee()))
                .toList());
    }

    public CostSource costsOf(QueryLog log, Draws draws) {
        List<String> names = resources.stream().map(Resource::name).toList();
        long[] seeds = names.stream()
                .mapToLong(name -> QueryText.seedOf(name) + draws.seed())
                .toArray();
        return new ModelledCosts(
                log,
                names,
                (resource, querySeed, request) ->
                        resources.get(resource).latency().millis(seeds[resource], querySeed, request),
                resources.stream().mapToDouble(Resource::fee).toArray(),
                draws);
    }

    /** Bakkal's fast and slow ranges, taken as seconds. The thesis gives neither the middle range nor the counts. */
    private static Profile mixed(int tens) {
        return new Profile(Stream.of(
                        alike("fast", 5 * tens, 0, 300),
                        alike("medium", 3 * tens, 350, 650),
                        alike("slow", 2 * tens, 800, 1000))
                .flatMap(List::stream)
                .toList());
    }

    private static List<Resource> alike(String kind, int count, double minMillis, double maxMillis) {
        return IntStream.rangeClosed(1, count)
                .mapToObj(number -> Resource.free(kind + "-" + number, new Distribution.Uniform(minMillis, maxMillis)))
                .toList();
    }

    private static Profile ofSamples(Path file, Map<String, List<Double>> samples) {
        if (samples.size() > ResourceSet.LIMIT) {
            throw new BadInputException(file + ": names more than the limit of " + ResourceSet.LIMIT + " resources");
        }
        return new Profile(samples.entrySet().stream()
                .map(named -> Resource.free(
                        named.getKey().isEmpty() ? "resource" : named.getKey(),
                        new Distribution.Samples(named.getValue())))
                .toList());
    }

    private static Profile ofMocks(Path file, Settings settings) {
        return new Profile(settings.resources().stream()
                .map(resource -> ofMock(file, resource))
                .toList());
    }

    private static Resource ofMock(Path file, ResourceSettings resource) {
        return resource.mock()
                .map(mock -> new Resource(resource.name(), mock.latency(), resource.fee()))
                .orElseThrow(() -> new BadInputException(file + ": the latency of " + resource.name()
                        + " is unknown, since it is not of type mock; simulate the broker's request log instead"));
    }
}
