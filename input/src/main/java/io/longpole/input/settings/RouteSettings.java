package io.longpole.input.settings;

import io.longpole.core.policy.ResourceSet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;

/**
 * An order in which to ask resources.
 *
 * @param minResults the next tier is asked while there are fewer merged results than this
 * @param waitLimit the {@code wait} setting: how long a search waits for all tiers together
 */
public record RouteSettings(String name, List<Tier> tiers, int minResults, Optional<Duration> waitLimit) {
    private static final int MAX_ROUTES = 64;

    /** Resources that are asked side by side, until so many have answered. */
    public record Tier(List<String> resources, int quorum) {}

    public List<String> resources() {
        return tiers.stream().flatMap(tier -> tier.resources().stream()).toList();
    }

    static List<RouteSettings> readAll(Section root, List<String> resources) {
        Section all = root.section("routes");
        if (all.keys().size() > MAX_ROUTES) {
            throw root.fault("routes", "takes at most " + MAX_ROUTES + " routes");
        }
        return all.names(RouteSettings::checkName).stream()
                .map(name -> read(name, all.section(name), resources))
                .toList();
    }

    /** Reads a setting that names one of the routes. */
    static Function<String, RouteSettings> among(List<RouteSettings> routes) {
        return Values.named("route", routes, RouteSettings::name);
    }

    private static String checkName(String name) {
        if (name.matches("(?i)none|null|undefined")) {
            throw new IllegalArgumentException("cannot be a route's name, since in a request it stands for no value");
        }
        return ResourceSettings.checkName(name);
    }

    private static RouteSettings read(String name, Section route, List<String> known) {
        route.allow("tiers", "min-results", "quorum", "wait");
        List<List<String>> members = members(route, known);
        List<OptionalInt> quorums = route.list("quorum", RouteSettings::quorum);
        if (quorums.size() > 1 && quorums.size() != members.size()) {
            throw route.fault("quorum", "needs one value for all tiers, or one for each of the " + members.size());
        }
        var tiers = new ArrayList<Tier>();
        for (List<String> resources : members) {
            int quorum = quorums.isEmpty()
                    ? resources.size()
                    : quorums.get(quorums.size() == 1 ? 0 : tiers.size()).orElse(resources.size());
            if (quorum > resources.size()) {
                throw route.fault(
                        "quorum",
                        "%d is above the size of the tier %s%s"
                                .formatted(
                                        quorum,
                                        resources,
                                        members.size() > 1 ? "; a list such as [2, all] gives each tier its own" : ""));
            }
            tiers.add(new Tier(resources, quorum));
        }
        return new RouteSettings(
                name,
                List.copyOf(tiers),
                route.optional("min-results", Values.wholeNumber(1, 1_000)).orElse(1),
                route.optional("wait", Values.duration("1ms", "10m")));
    }

    private static List<List<String>> members(Section route, List<String> known) {
        Section tiers = route.items("tiers");
        if (tiers.keys().isEmpty()) {
            throw route.fault("tiers", "needs a list of tiers, such as [[docs, wiki], [web]]");
        }
        var seen = new HashSet<String>();
        var members = new ArrayList<List<String>>();
        for (String index : tiers.keys()) {
            List<String> tier = tiers.list(index, Values.named("resource", known, name -> name));
            if (tier.isEmpty()) {
                throw tiers.fault(index, "a tier needs at least one resource");
            }
            for (String resource : tier) {
                if (!seen.add(resource)) {
                    throw tiers.fault(index, resource + " is in the route twice");
                }
            }
            members.add(tier);
        }
        return members;
    }

    /** Empty for all. */
    private static OptionalInt quorum(String text) {
        return text.equalsIgnoreCase("all")
                ? OptionalInt.empty()
                : OptionalInt.of(Values.wholeNumber(1, ResourceSet.LIMIT).apply(text));
    }
}
