package io.longpole.input.settings;

import io.longpole.core.policy.ResourceSet;
import io.longpole.input.text.TextFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;

/**
 * Everything under {@code longpole:}, checked and with its defaults filled in.
 *
 * @param mockUrl where the mock service is, if not in its default place
 * @param resources in the order of the file, which breaks ties in merging and eviction
 */
public record Settings(
        Optional<Secret> adminToken,
        RedisSettings redis,
        CacheSettings cache,
        SearchSettings search,
        Optional<RequestLogSettings> requestLog,
        Optional<String> mockUrl,
        List<ResourceSettings> resources,
        List<RouteSettings> routes) {

    private static final int MAX_FILE_BYTES = 1 << 20;

    public Settings {
        resources = List.copyOf(resources);
    }

    /**
     * Reads a file, or only the environment if there is none.
     *
     * @throws io.longpole.input.BadInputException naming the first setting that is unknown, missing or invalid
     */
    public static Settings load(Optional<Path> file, Map<String, String> environment) {
        var overrides = new Overrides(environment);
        Section root = Section.parse(
                        file.map(Path::toString).orElse("no settings file was given"),
                        file.map(path -> TextFile.readString(path, MAX_FILE_BYTES))
                                .orElse(""),
                        overrides)
                .allow("longpole")
                .section("longpole")
                .allow("admin-token", "redis", "cache", "search", "request-log", "mock-url", "resources", "routes");
        Path folder = file.map(path -> path.toAbsolutePath().getParent()).orElse(Path.of(""));

        CacheSettings cache = CacheSettings.read(root.section("cache"), folder);
        Optional<String> mockUrl = root.optional("mock-url", ApiReader::baseUrl);
        List<ResourceSettings> resources =
                resources(root, overrides, new ResourceReader(new ApiReader(mockUrl, folder), cache.freshness()));
        List<RouteSettings> routes = RouteSettings.readAll(
                root, resources.stream().map(ResourceSettings::name).toList());
        var settings = new Settings(
                root.optionalIfSet("admin-token", Settings::token),
                RedisSettings.read(root.section("redis"), folder),
                cache,
                SearchSettings.read(root.section("search"), resources, routes),
                RequestLogSettings.read(root.section("request-log"), folder),
                mockUrl,
                resources,
                routes);
        if (cache.policies().cost().kind() == CostSettings.Kind.MONEY && !settings.hasFees()) {
            throw root.section("cache").section("cost").fault("kind", "money needs a resource with a fee");
        }
        overrides.refuseUnread();
        return settings;
    }

    /** A process's variables, with each {@code longpole.*} system property in place of its own. */
    public static Map<String, String> environmentOf(Map<String, String> variables, Properties system) {
        var environment = new HashMap<>(variables);
        system.stringPropertyNames().stream()
                .filter(name -> name.startsWith("longpole."))
                .forEach(name -> environment.put(Overrides.variableFor(name), system.getProperty(name)));
        return environment;
    }

    public List<String> resourceNames() {
        return resources.stream().map(ResourceSettings::name).toList();
    }

    public boolean hasFees() {
        return resources.stream().anyMatch(resource -> resource.fee() > 0);
    }

    public boolean hasBudgets() {
        return resources.stream()
                        .anyMatch(resource -> resource.limits().budget().isPresent())
                || search.clients().stream().anyMatch(client -> client.budget().isPresent());
    }

    private static Secret token(String text) {
        if (!text.matches("[!-~]{1,1024}")) {
            throw new IllegalArgumentException("must fit a header: up to 1,024 ASCII characters, with no spaces");
        }
        return new Secret(text);
    }

    private static List<ResourceSettings> resources(Section root, Overrides overrides, ResourceReader reader) {
        Section all = root.section("resources");
        var names = new ArrayList<>(all.keys());
        names.addAll(overrides.resourcesBeyond(all.keys()));
        if (names.isEmpty() || names.size() > ResourceSet.LIMIT) {
            throw root.fault("resources", "needs from 1 to " + ResourceSet.LIMIT + " resources, not " + names.size());
        }
        return all.distinct(names, ResourceSettings::checkName).stream()
                .map(name -> reader.read(name, all.section(name)))
                .toList();
    }
}
