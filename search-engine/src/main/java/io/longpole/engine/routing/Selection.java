package io.longpole.engine.routing;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.RouteSettings;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What a request says about the resources to ask. All names are spelt as in the settings.
 *
 * @param named the resources that it names
 * @param categories the categories that it names
 * @param inCategories the resources in those
 */
public record Selection(
        Optional<RouteSettings> route, Set<String> named, Set<String> categories, Set<String> inCategories) {
    public static final Selection NONE = new Selection(Optional.empty(), Set.of(), Set.of(), Set.of());

    /** The route that a request names. Any other name is bad input. */
    public static RouteSettings routeNamed(String name, List<RouteSettings> routes) {
        return routes.stream()
                .filter(route -> route.name().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        routes.isEmpty()
                                ? "route must be left out, since the settings have no routes"
                                : "route must be one of "
                                        + routes.stream()
                                                .map(RouteSettings::name)
                                                .collect(Collectors.joining(", "))));
    }

    boolean namesAny() {
        return !named.isEmpty() || !inCategories.isEmpty();
    }

    boolean has(String resource) {
        return named.contains(resource) || inCategories.contains(resource);
    }
}
