package io.longpole.input.settings;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A named user of the search API.
 *
 * @param rate of its searches, on all brokers together
 * @param resources the names of those that it may ask
 * @param route what it follows unless a request names another
 */
public record ClientSettings(
        String name,
        Secret key,
        Optional<Budget> budget,
        Optional<Rate> rate,
        Set<String> resources,
        Optional<RouteSettings> route) {

    /** Every service reads all that they have spent four times a second. */
    private static final int MAX_CLIENTS = 256;

    static List<ClientSettings> readAll(
            Section search, List<Secret> apiKeys, List<ResourceSettings> resources, List<RouteSettings> routes) {
        Section all = search.section("clients");
        // A section that lost its content must not open a broker that was meant to be closed.
        if (all.keys().isEmpty() && apiKeys.isEmpty() && search.keys().contains("clients")) {
            throw search.fault("clients", "is empty; leave it out to let anyone search");
        }
        if (all.keys().size() > MAX_CLIENTS) {
            throw search.fault("clients", "takes at most " + MAX_CLIENTS + " clients");
        }
        var keys = new HashSet<>(apiKeys);
        var clients = new ArrayList<ClientSettings>();
        for (String name : all.names(ResourceSettings::checkName)) {
            ClientSettings client = read(name, all.section(name), resources, routes);
            if (!keys.add(client.key())) {
                throw all.section(name).fault("key", "is also another client's, or in api-keys");
            }
            clients.add(client);
        }
        return List.copyOf(clients);
    }

    private static ClientSettings read(
            String name, Section client, List<ResourceSettings> resources, List<RouteSettings> routes) {
        client.allow("key", "budget", "rate-limit", "resources", "route");
        List<ResourceSettings> listed =
                client.list("resources", Values.named("resource", resources, ResourceSettings::name));
        if (listed.isEmpty() && client.keys().contains("resources")) {
            throw client.fault("resources", "is empty; leave it out to allow all");
        }
        List<ResourceSettings> allowed = listed.isEmpty() ? resources : listed;
        Optional<Budget> budget = Budget.read(client);
        if (budget.isPresent() && allowed.stream().allMatch(resource -> resource.fee() == 0)) {
            throw client.fault("budget", "has nothing to count: no resource that the client may ask has a fee");
        }
        Set<String> names = allowed.stream().map(ResourceSettings::name).collect(Collectors.toUnmodifiableSet());
        Optional<RouteSettings> route = client.optional("route", RouteSettings.among(routes));
        if (route.isPresent() && Collections.disjoint(route.get().resources(), names)) {
            throw client.fault("route", "has none of the resources that the client may ask");
        }
        return new ClientSettings(
                name,
                client.required("key", SearchSettings::key),
                budget,
                client.optional("rate-limit", Rate::parse),
                names,
                route);
    }
}
