package io.longpole.broker.connector;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.ReplyForm;
import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceApi.Field;
import io.longpole.input.settings.Template;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Turns a resource's reply into results. Whatever could be a fault in disguise is a failure, never "no results". */
final class ResultMapper {
    static final int MAX_TITLE_LENGTH = 500;
    static final int MAX_CONTENT_LENGTH = 4_000;
    static final int MAX_URL_LENGTH = 8_000;

    private final ReplyForm form;
    private final JsonPointer results;
    private final Map<String, List<JsonPointer>> pointers = new HashMap<>();

    ResultMapper(ReplyForm form) {
        this.form = form;
        this.results = JsonPointer.compile(form.results());
        for (Template template : form.fields().values()) {
            for (String placeholder : template.placeholders()) {
                pointers.put(
                        placeholder,
                        ReplyForm.pointersOf(placeholder).stream()
                                .map(JsonPointer::compile)
                                .toList());
            }
        }
    }

    List<Result> map(JsonNode reply) {
        JsonNode items = reply.at(results);
        if (!items.isArray()) {
            // A null under the right name is how Go and others write an empty list.
            if (items.isNull() && !results.matches()) {
                return List.of();
            }
            throw new CallException("the reply has no array at " + (results.matches() ? "/" : results));
        }
        List<Result> mapped = resultsIn(items).toList();
        if (mapped.isEmpty() && !items.isEmpty()) {
            throw new CallException("fields.url gives no http or https URL for any result");
        }
        return form.moreResults().isEmpty() ? mapped : withMore(mapped, reply);
    }

    /** Whether the reply has nothing at all where its results would be. */
    boolean lacksResults(JsonNode reply) {
        return reply.at(results).isMissingNode();
    }

    private List<Result> withMore(List<Result> first, JsonNode reply) {
        var byUrl = new LinkedHashMap<String, Result>();
        Stream.concat(first.stream(), form.moreResults().stream().map(reply::at).flatMap(this::resultsIn))
                .forEachOrdered(result -> byUrl.putIfAbsent(result.url(), result));
        return byUrl.values().stream().limit(RequestForm.MAX_PAGE_SIZE).toList();
    }

    private Stream<Result> resultsIn(JsonNode items) {
        return items.valueStream().limit(RequestForm.MAX_PAGE_SIZE).flatMap(item -> resultOf(item).stream());
    }

    private Optional<Result> resultOf(JsonNode item) {
        return url(item, Field.URL)
                .map(url -> new Result(
                        url,
                        text(item, Field.TITLE, MAX_TITLE_LENGTH),
                        text(item, Field.CONTENT, MAX_CONTENT_LENGTH),
                        url(item, Field.THUMBNAIL).orElse(""),
                        date(item)));
    }

    private String text(JsonNode item, Field field, int maxLength) {
        Template template = form.fields().get(field);
        if (template == null) {
            return "";
        }
        String text = template.fill((placeholder, before) -> textOf(find(item, placeholder)));
        return Texts.wellFormed(
                Texts.cut((form.html().contains(field) ? Texts.ofHtml(text) : text).strip(), maxLength));
    }

    private String date(JsonNode item) {
        Template template = form.fields().get(Field.PUBLISHED);
        return template == null
                ? ""
                : Dates.iso(template.fill((placeholder, before) -> firstText(item, placeholder))
                        .strip());
    }

    /** Empty if a part is missing, since what is left would be the same wrong link for every result. */
    private Optional<String> url(JsonNode item, Field field) {
        Template template = form.fields().get(field);
        if (template == null
                || template.placeholders().stream()
                        .anyMatch(placeholder -> firstText(item, placeholder).isBlank())) {
            return Optional.empty();
        }
        String url = template.fill((placeholder, before) -> {
            String value = firstText(item, placeholder);
            return before.toString().contains("?") ? Urls.encodeComponent(value) : value;
        });
        return url.length() > MAX_URL_LENGTH
                ? Optional.empty()
                : Urls.webLink(Texts.wellFormed(url)).filter(link -> link.length() <= MAX_URL_LENGTH);
    }

    private JsonNode find(JsonNode item, String placeholder) {
        for (JsonPointer pointer : pointers.getOrDefault(placeholder, List.of())) {
            JsonNode value = item.at(pointer);
            if (hasText(value)) {
                return value;
            }
        }
        return MissingNode.getInstance();
    }

    private String firstText(JsonNode item, String placeholder) {
        JsonNode value = find(item, placeholder);
        return textOf(value.isArray() ? value.path(0) : value);
    }

    private static boolean hasText(JsonNode value) {
        return value.isArray()
                ? value.valueStream().anyMatch(ResultMapper::hasText)
                : !textOf(value).isBlank();
    }

    static String textOf(JsonNode value) {
        if (value.isArray()) {
            return value.valueStream().map(ResultMapper::textOf).collect(joining(" "));
        }
        return value.isValueNode() && !value.isNull() ? value.asText() : "";
    }
}
