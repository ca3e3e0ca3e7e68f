package io.longpole.engine.routing;

import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.engine.guard.Resource;
import io.longpole.input.settings.ClientSettings;
import io.longpole.input.settings.RouteSettings;
import io.longpole.input.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Makes the plan of a search. Every front's plans come from here, so none gets round what a client may ask. Thread-safe. */
public final class Router {
    private static final String DEFAULT_CATEGORY = "general";

    private final List<Resource> all;

    private final Optional<RouteSettings> defaultRoute;
    /** For a request that selects nothing, by the client's name or else under an empty one. */
    private final Map<String, Plan> usualPlans = new ConcurrentHashMap<>();

    /** The resources come in the order of the settings. */
    public Router(Settings settings, List<Resource> all) {
        this.all = all;

        this.defaultRoute = settings.search().defaultRoute();
    }

    /** In the order of the settings. */
    public List<Resource> allowedFor(Optional<ClientSettings> client) {
        return client.map(known -> where(all, known.resources()::contains)).orElse(all);
    }

    /** The plan for the first page. */
    public Plan plan(Optional<ClientSettings> client, Selection selection) {
        return selection.equals(Selection.NONE)
                ? usualPlans.computeIfAbsent(
                        client.map(ClientSettings::name).orElse(""), name -> newPlan(client, selection))
                : newPlan(client, selection);
    }

    private Plan newPlan(Optional<ClientSettings> client, Selection selection) {
        List<Resource> allowed = allowedFor(client);
        List<Resource> wanted = selection.namesAny() ? where(allowed, selection::has) : allowed;
        // A default route gives way where it has nothing that is wanted.
        Optional<RouteSettings> route = selection
                .route()
                .or(() -> client.flatMap(ClientSettings::route)
                        .or(() -> defaultRoute)
                        .filter(usual ->
                                !where(wanted, usual.resources()::contains).isEmpty()));
        List<Resource> asked = route.isPresent()
                ? where(
                        wanted,
                        name -> route.get().resources().contains(name)
                                || selection.named().contains(name))
                : selection.namesAny() ? wanted : usualAmong(allowed);
        // Where the client's limits leave nothing to ask, the reply has to say so.
        Predicate<String> isMissed = name -> selection.named().contains(name)
                || (asked.isEmpty()
                        && (selection.has(name)
                                || route.filter(named -> named.resources().contains(name))
                                        .isPresent()));
        List<Resource> listed = all.stream()
                .filter(resource ->
                        allowed.contains(resource) ? asked.contains(resource) : isMissed.test(resource.name()))
                .toList();
        return new Plan(
                route.map(RouteSettings::name).orElse(""),
                listed,
                tiers(route.map(RouteSettings::tiers).orElse(List.of()), listed, asked),
                route.map(RouteSettings::minResults).orElse(1),
                route.flatMap(RouteSettings::waitLimit),
                1,
                OptionalInt.empty());
    }

    /** A resource that is asked and that the route lacks joins its first tier. Empty tiers are left out. */
    private static List<Tier> tiers(List<RouteSettings.Tier> route, List<Resource> listed, List<Resource> asked) {
        var members = new TreeMap<Integer, ResourceSet>();
        for (int place = 0; place < listed.size(); place++) {
            String name = listed.get(place).name();
            if (asked.contains(listed.get(place))) {
                int index = IntStream.range(0, route.size())
                        .filter(tier -> route.get(tier).resources().contains(name))
                        .findFirst()
                        .orElse(0);
                members.merge(index, ResourceSet.of(place), ResourceSet::union);
            }
        }
        var tiers = new ArrayList<Tier>();
        members.forEach((index, places) -> {
            boolean waitsForAll = route.isEmpty()
                    || route.get(index).quorum() == route.get(index).resources().size();
            tiers.add(
                    waitsForAll
                            ? Tier.of(places)
                            : Tier.of(places).withQuorum(route.get(index).quorum()));
        });
        return List.copyOf(tiers);
    }

    private static List<Resource> usualAmong(List<Resource> allowed) {
        List<Resource> general = allowed.stream()
                .filter(resource -> resource.settings().categories().contains(DEFAULT_CATEGORY))
                .toList();
        return general.isEmpty() ? allowed : general;
    }

    private static List<Resource> where(List<Resource> resources, Predicate<String> name) {
        return resources.stream().filter(resource -> name.test(resource.name())).toList();
    }
}
