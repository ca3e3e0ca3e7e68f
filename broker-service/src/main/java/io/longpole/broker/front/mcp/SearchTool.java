package io.longpole.broker.front.mcp;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.broker.front.JsonArguments;
import io.longpole.broker.front.LanguageTags;
import io.longpole.broker.front.SearchArguments;
import io.longpole.broker.front.Searches;
import io.longpole.broker.http.HttpCall;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.routing.Selection;
import io.longpole.engine.upstream.Domains;
import io.longpole.engine.upstream.Filters;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.Placeholder;
import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.RouteSettings;
import io.longpole.input.settings.Settings;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;

/** The tool's description, which names the client's own resources, routes and filters, and the reading of its arguments. */
@Singleton
class SearchTool {
    static final String NAME = "search";

    private static final int DEFAULT_RESULTS = 10;

    private final Searches searches;
    private final Settings settings;
    private final ObjectNode template;

    SearchTool(Searches searches, Settings settings) throws IOException {
        this.searches = searches;
        this.settings = settings;
        try (InputStream file = SearchTool.class.getResourceAsStream("search-tool.json")) {
            this.template = (ObjectNode) new ObjectMapper().readTree(file);
        }
    }

    ObjectNode describeTo(HttpCall call) {
        List<ResourceSettings> offered = searches.offeredTo(call);
        List<String> names = offered.stream().map(ResourceSettings::name).toList();
        ObjectNode tool = template.deepCopy();
        tool.put("description", tool.path("description").asText().replace("{resources}", String.join(", ", names)));
        ObjectNode arguments = tool.withObject("/inputSchema/properties");
        names.forEach(arguments.withObject("/engines/items").putArray("enum")::add);
        List<RouteSettings> routes = settings.routes().stream()
                .filter(route -> !Collections.disjoint(route.resources(), names))
                .toList();
        routes.stream()
                .map(RouteSettings::name)
                .forEach(arguments.withObject("/route").putArray("enum")::add);
        if (routes.isEmpty()) {
            arguments.remove("route");
        }
        Filters.namesIn(offered).forEach(filter -> describe(filter, offered, arguments));
        return tool;
    }

    private static void describe(String filter, List<ResourceSettings> offered, ObjectNode arguments) {
        String name = Placeholder.FILTER_PREFIX + filter;
        List<ResourceSettings> having = offered.stream()
                .filter(resource -> resource.api().filters().contains(filter))
                .toList();
        ObjectNode argument = arguments
                .putObject(name)
                .put("type", "string")
                .put(
                        "description",
                        "One exact value for the " + filter + " of "
                                + having.stream().map(ResourceSettings::name).collect(joining(", ")) + ".");
        List<Map<String, String>> tables = having.stream()
                .map(resource -> resource.api().request().values().getOrDefault(name, Map.of()))
                .toList();
        if (tables.stream().noneMatch(Map::isEmpty)) {
            tables.stream()
                    .flatMap(table -> table.keySet().stream())
                    .distinct()
                    .forEach(argument.putArray("enum")::add);
        }
    }

    SearchRequest parse(HttpCall call, JsonNode json) {
        var arguments = new JsonArguments(json);
        var filters = new Filters(
                new Domains(arguments.domains("include_domains"), arguments.domains("exclude_domains")),
                arguments.day("after"),
                arguments.day("before"),
                arguments.text("country").map(Filters::parseCountry).orElse(""),
                Set.of(),
                declaredIn(arguments, searches.offeredTo(call)));
        var selection = new Selection(
                arguments.text("route").map(name -> Selection.routeNamed(name, settings.routes())),
                enginesIn(arguments),
                Set.of(),
                Set.of());
        return searches.of(
                call,
                new SearchArguments(
                        arguments.query(),
                        selection,
                        arguments
                                .wholeNumber("pageno", 1, SearchRequest.MAX_DEPTH)
                                .orElse(1),
                        OptionalInt.of(arguments
                                .wholeNumber("count", 1, SearchRequest.MAX_COUNT)
                                .orElse(DEFAULT_RESULTS)),
                        arguments
                                .text("language")
                                .map(text -> LanguageTags.parse(text)
                                        .orElseThrow(() ->
                                                new BadInputException("language must be a tag such as en or pt-BR")))
                                .orElse(""),
                        "",
                        arguments.oneOf("time_range", RequestForm.TIME_RANGES).orElse(""),
                        filters,
                        Optional.empty()));
    }

    private Set<String> enginesIn(JsonArguments arguments) {
        List<String> named = arguments.texts("engines");
        if (!settings.resourceNames().containsAll(named)) {
            throw new BadInputException("engines must be among those that the tool's description names");
        }
        return Set.copyOf(named);
    }

    /** An unknown argument is refused, or the model would believe that it had filtered. */
    private Map<String, String> declaredIn(JsonArguments arguments, List<ResourceSettings> offered) {
        JsonNode known = template.at("/inputSchema/properties");
        var declared = new TreeMap<String, String>();
        arguments.object().fieldNames().forEachRemaining(name -> {
            if (name.startsWith(Placeholder.FILTER_PREFIX)) {
                String filter = name.substring(Placeholder.FILTER_PREFIX.length());
                Optional<String> value = arguments.scalar(name);
                Filters.checkDeclared(filter, value.orElse(""), offered);
                value.ifPresent(given -> declared.put(filter, given));
            } else if (!known.has(name)) {
                throw new BadInputException("there is no argument"
                        + (name.matches("[\\w.-]{1,64}") ? " " + name : " of that name") + "; there are "
                        + known.propertyStream().map(Map.Entry::getKey).collect(joining(", ")));
            }
        });
        return declared;
    }
}
