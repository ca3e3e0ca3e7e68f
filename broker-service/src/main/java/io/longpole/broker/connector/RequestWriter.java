package io.longpole.broker.connector;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.Body;
import io.longpole.input.settings.Placeholder;
import io.longpole.input.settings.ReplyForm;
import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.Secret;
import io.longpole.input.settings.Template;
import io.vertx.core.buffer.Buffer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fills a resource's templates with a question. Each value is escaped for its place, so it stays one value. */
final class RequestWriter {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Pattern LUCENE_SYNTAX = Pattern.compile("[-+!(){}\\[\\]^\"~*?:\\\\/&|]|\\b(?:AND|OR|NOT)\\b");
    private static final Pattern HEADER_VALUE = Pattern.compile("[\\t\\x20-\\x7e\\x80-\\xff]*+");
    private static final Set<String> NUMERIC = Stream.of(
                    Placeholder.PAGE,
                    Placeholder.PAGE_INDEX,
                    Placeholder.OFFSET,
                    Placeholder.POSITION,
                    Placeholder.SIZE,
                    Placeholder.SAFESEARCH)
            .map(placeholder -> "{" + placeholder.key() + "}")
            .collect(Collectors.toUnmodifiableSet());
    private static final String FIELDS = "{" + Placeholder.FIELDS.key() + "}";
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
        return new HttpRequest(
                url(upstreamQuery),
                headers(upstreamQuery),
                form.body().flatMap(body -> json(body, upstreamQuery)).map(json -> Buffer.buffer(json.toString())));
    }

    private String url(UpstreamQuery upstreamQuery) {
        var query = new StringJoiner("&", "?", "").setEmptyValue("");
        paramsInUrl.stream()
                .filter(pair -> !isLeftOutOfUrl(pair, upstreamQuery))
                .forEach(pair ->
                        query.add(pair.fill((name, before) -> Urls.encodeComponent(valueOf(name, upstreamQuery)))));
        form.params()
                .forEach((name, template) -> fill(template, upstreamQuery)
                        .ifPresent(value -> query.add(Urls.encodeComponent(name) + "=" + Urls.encodeComponent(value))));
        return path.fill((name, before) -> Urls.encodeComponent(valueInPath(name, upstreamQuery))) + query;
    }

    /** Resources refuse an empty level, and no level may be sent that the client did not name. */
    private static boolean isLeftOutOfUrl(Template pair, UpstreamQuery upstreamQuery) {
        return upstreamQuery.safeSearch().isEmpty()
                && pair.placeholders().contains(Placeholder.SAFESEARCH.key())
                && !holdsQuery(pair);
    }

    /** A path cannot do without a level, so it gets the middle one, which is most resources' own default. */
    private String valueInPath(String placeholder, UpstreamQuery upstreamQuery) {
        return placeholder.equals(Placeholder.SAFESEARCH.key())
                        && upstreamQuery.safeSearch().isEmpty()
                ? translated(Parameter.SAFESEARCH, "1")
                : valueOf(placeholder, upstreamQuery);
    }

    private Map<String, String> headers(UpstreamQuery upstreamQuery) {
        var headers = new LinkedHashMap<>(standardHeaders);
        form.headers()
                .forEach(
                        (name, template) -> fill(template, upstreamQuery).ifPresent(value -> headers.put(name, value)));
        for (String name : forwarded) {
            String value = upstreamQuery.headers().get(name);
            if (value != null) {
                if (!HEADER_VALUE.matcher(value).matches()) {
                    throw new CallException(CallException.Kind.QUERY, "the header " + name + " cannot be forwarded");
                }
                headers.put(name, value);
            }
        }
        return headers;
    }

    private Optional<JsonNode> json(Body body, UpstreamQuery upstreamQuery) {
        if (body instanceof Body.Members members) {
            ObjectNode object = NODES.objectNode();
            members.members()
                    .forEach((name, member) -> json(member, upstreamQuery).ifPresent(value -> object.set(name, value)));
            return Optional.of(object);
        }
        if (body instanceof Body.Items items) {
            ArrayNode array = NODES.arrayNode();
            items.items().forEach(item -> json(item, upstreamQuery).ifPresent(array::add));
            return Optional.of(array);
        }
        if (body instanceof Body.Text text && text.template().text().equals(FIELDS)) {
            ArrayNode names = NODES.arrayNode();
            api.projection().forEach(names::add);
            return names.isEmpty() ? Optional.empty() : Optional.of(names);
        }
        if (body instanceof Body.Text text) {
            boolean isNumeric = NUMERIC.contains(text.template().text());
            return fill(text.template(), upstreamQuery)
                    .map(value -> isNumeric && WHOLE_NUMBER.matcher(value).matches()
                            ? NODES.numberNode(Integer.parseInt(value))
                            : NODES.textNode(value));
        }
        return Optional.of(NODES.rawValueNode(new RawValue(((Body.Literal) body).json())));
    }

    /** Empty if a placeholder is, since most services refuse a filter without a value. No query is dropped for want of a level. */
    private Optional<String> fill(Template template, UpstreamQuery upstreamQuery) {
        return template.placeholders().stream()
                        .filter(name -> !(name.equals(Placeholder.SAFESEARCH.key()) && holdsQuery(template)))
                        .anyMatch(name -> valueOf(name, upstreamQuery).isEmpty())
                ? Optional.empty()
                : Optional.of(template.fill((name, before) -> valueOf(name, upstreamQuery)));
    }

    private static boolean holdsQuery(Template template) {
        return template.placeholders().contains(Placeholder.QUERY.key())
                || template.placeholders().contains(Placeholder.LUCENE_QUERY.key());
    }

    private String valueOf(String placeholder, UpstreamQuery upstreamQuery) {
        int offset = (upstreamQuery.page() - 1) * form.pageSize();
        return switch (Placeholder.named(placeholder)) {
            case QUERY -> upstreamQuery.query();
            case LUCENE_QUERY -> LUCENE_SYNTAX.matcher(upstreamQuery.query()).replaceAll("\\\\$0");
            case PAGE -> Integer.toString(upstreamQuery.page());
            case PAGE_INDEX -> Integer.toString(upstreamQuery.page() - 1);
            case OFFSET -> Integer.toString(offset);
            case POSITION -> Integer.toString(offset + 1);
            case SIZE -> Integer.toString(form.pageSize());
            case LANGUAGE -> translated(Parameter.LANGUAGE, upstreamQuery.language());
            case LOCALE ->
                form.values().containsKey(Parameter.LANGUAGE)
                        ? translated(Parameter.LANGUAGE, upstreamQuery.language())
                        : Locales.nearestTo(upstreamQuery.language());
            case SAFESEARCH -> translated(Parameter.SAFESEARCH, upstreamQuery.safeSearch());
            case TIME_RANGE -> translated(Parameter.TIME_RANGE, upstreamQuery.timeRange());
            case FIELDS -> String.join(",", api.projection());
            case API_KEY -> api.access().apiKey().map(Secret::reveal).orElse("");
        };
    }

    /** A language that is not listed falls back on a shorter tag, as de-CH on de. */
    private String translated(Parameter parameter, String value) {
        Map<String, String> words = form.values().get(parameter);
        if (words == null) {
            return value;
        }
        String ours = value.toLowerCase(Locale.ROOT);
        while (!words.containsKey(ours) && ours.contains("-")) {
            ours = ours.substring(0, ours.lastIndexOf('-'));
        }
        return words.getOrDefault(ours, "");
    }
}
