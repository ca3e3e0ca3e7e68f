package io.longpole.broker.connector;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.Body;
import io.longpole.input.settings.FilterSyntax;
import io.longpole.input.settings.Placeholder;
import io.longpole.input.settings.ReplyForm;
import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.Template;
import io.vertx.core.buffer.Buffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Fills a resource's templates with a question. Each value is escaped for its place, so it stays one value. */
final class RequestWriter {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Pattern HEADER_VALUE = Pattern.compile("[\\t\\x20-\\x7e\\x80-\\xff]*+");
    private static final Set<Placeholder> NUMERIC = Set.of(
            Placeholder.PAGE,
            Placeholder.PAGE_INDEX,
            Placeholder.OFFSET,
            Placeholder.POSITION,
            Placeholder.SIZE,
            Placeholder.SAFESEARCH);
    private static final Pattern WHOLE_NUMBER = Pattern.compile("\\d{1,9}");

    private final ResourceApi api;
    private final RequestForm form;
    private final Template path;
    private final List<Template> paramsInUrl;
    private final List<String> forwarded;
    private final Map<String, String> standardHeaders = new LinkedHashMap<>();

    RequestWriter(ResourceApi api, List<String> forwarded) {
        this.api = api;
        this.form = api.request();
        String[] url = api.url().text().split("\\?", 2);
        this.path = new Template(url[0]);
        this.paramsInUrl = url.length == 1
                ? List.of()
                : Stream.of(url[1].split("&", -1)).map(Template::new).toList();
        this.forwarded = forwarded;
        standardHeaders.put(
                "accept",
                api.reply().syntax() == ReplyForm.Syntax.FEED
                        ? "application/rss+xml, application/atom+xml, application/xml;q=0.9, text/xml;q=0.9"
                        : "application/json");
        standardHeaders.put("accept-encoding", HttpReply.GZIP);
        standardHeaders.put("user-agent", "Longpole");
        form.body().ifPresent(body -> standardHeaders.put("content-type", "application/json"));
        api.access().login().ifPresent(login -> standardHeaders.put("authorization", "Basic " + login.token()));
    }

    HttpRequest write(UpstreamQuery upstreamQuery) {
        var values = new PlaceholderValues(api, upstreamQuery);
        return new HttpRequest(
                url(values),
                headers(values),
                form.body()
                        .map(body -> json(body, values, Optional.empty()).orElseGet(NODES::objectNode))
                        .map(json -> Buffer.buffer(json.toString())));
    }

    private String url(PlaceholderValues values) {
        var query = new StringJoiner("&", "?", "").setEmptyValue("");
        paramsInUrl.stream()
                .filter(pair -> !isLeftOutOfUrl(pair, values.query()))
                .forEach(pair -> query.add(pair.fill((name, before) -> Urls.encodeComponent(values.of(name)))));
        form.params()
                .forEach((name, templates) -> valuesOf(name, templates, values)
                        .forEach(value -> query.add(Urls.encodeComponent(name) + "=" + Urls.encodeComponent(value))));
        return path.fill((name, before) -> Urls.encodeComponent(valueInPath(name, values))) + query;
    }

    /** A parameter is repeated for each of its values, except where an engine would heed only one of them. */
    private List<String> valuesOf(String param, List<Template> templates, PlaceholderValues values) {
        Optional<FilterSyntax> syntax = Optional.ofNullable(form.syntaxes().get(param));
        List<String> filled = templates.stream()
                .flatMap(template -> TemplateFiller.fill(template, values, syntax).stream())
                .toList();
        if (filled.size() < 2 || syntax.isEmpty()) {
            return filled;
        }
        return switch (syntax.get()) {
            case TYPESENSE ->
                List.of(filled.stream().collect(joining(")" + syntax.get().and() + "(", "(", ")")));
            case OPENALEX -> List.of(String.join(syntax.get().and(), filled));
            case SOLR, MEILISEARCH -> filled;
        };
    }

    /** Resources refuse an empty level, and no level may be sent that the client did not name. */
    private static boolean isLeftOutOfUrl(Template pair, UpstreamQuery upstreamQuery) {
        return upstreamQuery.safeSearch().isEmpty()
                && pair.placeholders().contains(Placeholder.SAFESEARCH.key())
                && !TemplateFiller.holdsQuery(pair);
    }

    /** A path cannot do without a level, so it gets the middle one, which is most resources' own default. */
    private static String valueInPath(String placeholder, PlaceholderValues values) {
        return placeholder.equals(Placeholder.SAFESEARCH.key())
                        && values.query().safeSearch().isEmpty()
                ? values.translated(placeholder, "1")
                : values.of(placeholder);
    }

    private Map<String, String> headers(PlaceholderValues values) {
        var headers = new LinkedHashMap<>(standardHeaders);
        form.headers()
                .forEach((name, template) -> TemplateFiller.fill(template, values, Optional.empty())
                        .ifPresent(value -> headers.put(name, value)));
        for (String name : forwarded) {
            String value = values.query().headers().get(name);
            if (value != null) {
                if (!HEADER_VALUE.matcher(value).matches()) {
                    throw new CallException(CallException.Kind.QUERY, "the header " + name + " cannot be forwarded");
                }
                headers.put(name, value);
            }
        }
        return headers;
    }

    private Optional<JsonNode> json(Body body, PlaceholderValues values, Optional<FilterSyntax> syntax) {
        if (body instanceof Body.Members members) {
            ObjectNode object = NODES.objectNode();
            members.members()
                    .forEach((name, member) -> json(
                                    member,
                                    values,
                                    Optional.ofNullable(form.syntaxes().get(name))
                                            .or(() -> syntax))
                            .ifPresent(value -> object.set(name, value)));
            return hasOnlyOptions(object, members) ? Optional.empty() : unlessEmptied(object, body);
        }
        if (body instanceof Body.Items items) {
            ArrayNode array = NODES.arrayNode();
            items.items().forEach(item -> json(item, values, syntax).ifPresent(array::add));
            return unlessEmptied(array, body);
        }
        if (body instanceof Body.Text text) {
            return TemplateFiller.fill(text.template(), values, syntax)
                    .map(value -> typed(value, text.template(), values));
        }
        return Optional.of(NODES.rawValueNode(new RawValue(((Body.Literal) body).json())));
    }

    /** Whether a filter was the object's value or query, and has left no more than the likes of {@code "operator": "and"}. */
    private static boolean hasOnlyOptions(ObjectNode object, Body.Members written) {
        return Stream.of("value", "query").anyMatch(name -> written.members().containsKey(name) && !object.has(name))
                && Placeholder.in(written.templates()).allMatch(Placeholder::isFilter)
                && Placeholder.in(written.templates()).findAny().isPresent()
                && object.valueStream().noneMatch(JsonNode::isContainerNode);
    }

    /** An engine refuses a clause such as {@code {"term": {}}}, which is what a filter leaves when a search lacks it. */
    private static Optional<JsonNode> unlessEmptied(JsonNode container, Body written) {
        return container.isEmpty()
                        && written.templates()
                                .flatMap(template -> template.placeholders().stream())
                                .anyMatch(key -> Placeholder.named(key).isFilter()
                                        || !Placeholder.formatOf(key).isEmpty())
                ? Optional.empty()
                : Optional.of(container);
    }

    /** A string that is just a placeholder for a list, a number or a truth value is sent as that. */
    private static JsonNode typed(String value, Template template, PlaceholderValues values) {
        if (!template.isLonePlaceholder()) {
            return NODES.textNode(value);
        }
        String key = template.placeholders().get(0);
        Placeholder placeholder = Placeholder.named(key);
        Optional<List<String>> list = values.listOf(placeholder);
        if (list.isPresent()) {
            return NODES.arrayNode()
                    .addAll(list.get().stream().map(NODES::textNode).toList());
        }
        if (placeholder == Placeholder.NEEDS_DATES) {
            return NODES.booleanNode(true);
        }
        return (NUMERIC.contains(placeholder) && WHOLE_NUMBER.matcher(value).matches())
                        || Placeholder.formatOf(key).equals("epoch")
                ? NODES.numberNode(Long.parseLong(value))
                : NODES.textNode(value);
    }
}
