package io.longpole.broker.connector;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.longpole.engine.merge.Dois;
import io.longpole.engine.merge.QueryWords;
import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.Result;
import io.longpole.engine.upstream.ResultDetails;
import io.longpole.input.settings.ReplyDetails;
import io.longpole.input.settings.ReplyForm;
import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceApi.Field;
import io.longpole.input.settings.Template;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Turns a resource's reply into results. Whatever could be a fault in disguise is a failure, never "no results". */
final class ResultMapper {
    static final int MAX_TITLE_LENGTH = 500;
    static final int MAX_CONTENT_LENGTH = 4_000;
    static final int MAX_URL_LENGTH = 8_000;

    static final int MAX_PAGE_TEXT_LENGTH = 100_000;

    /** Of the JSON of one result's extra fields. */
    static final int MAX_EXTRA_LENGTH = 8_000;

    private static final Pattern DATE_PARTS = Pattern.compile("\\d{4}( \\d\\d?){1,2}");
    private static final Set<Field> LINKS =
            Set.of(Field.IMG_SRC, Field.THUMBNAIL_SRC, Field.IFRAME_SRC, Field.AUDIO_SRC);

    /** A reply has these anyway, so they need not be stored. */
    private static final Map<Field, String> USUAL = Map.of(Field.TEMPLATE, "default.html", Field.CATEGORY, "general");

    private final ReplyForm form;
    private final List<Field> detailFields;
    private final JsonPointer results;
    private final Map<String, List<JsonPointer>> pointers = new HashMap<>();

    ResultMapper(ReplyForm form) {
        this.form = form;
        this.results = JsonPointer.compile(form.results());
        this.detailFields =
                form.fields().keySet().stream().filter(Field::isDetail).toList();
        for (Template template : Stream.concat(
                        form.fields().values().stream(), form.details().extra().values().stream())
                .toList()) {
            for (String placeholder : template.placeholders()) {
                pointers.put(
                        placeholder,
                        ReplyForm.pointersOf(placeholder).stream()
                                .map(JsonPointer::compile)
                                .toList());
            }
        }
    }

    List<Result> map(JsonNode reply, String query) {
        Optional<QueryWords> words = form.details().isSnippet() ? Optional.of(new QueryWords(query)) : Optional.empty();
        JsonNode items = reply.at(results);
        form.details().highlights().map(reply::at).ifPresent(highlights -> attach(highlights, items));
        if (!items.isArray()) {
            // A null under the right name is how Go and others write an empty list.
            if (items.isNull() && !results.matches()) {
                return List.of();
            }
            throw new CallException("the reply has no array at " + (results.matches() ? "/" : results));
        }
        List<Result> mapped = resultsIn(items, words).toList();
        if (mapped.isEmpty() && !items.isEmpty()) {
            throw new CallException("fields.url gives no http or https URL for any result");
        }
        return form.moreResults().isEmpty() ? mapped : withMore(mapped, reply, words);
    }

    private static void attach(JsonNode highlights, JsonNode items) {
        for (int i = 0; highlights.size() == items.size() && i < items.size(); i++) {
            if (items.get(i) instanceof ObjectNode item) {
                item.set(ReplyDetails.HIGHLIGHT, highlights.path(i));
            }
        }
    }

    /** Whether the reply has nothing at all where its results would be. */
    boolean lacksResults(JsonNode reply) {
        return reply.at(results).isMissingNode();
    }

    private List<Result> withMore(List<Result> first, JsonNode reply, Optional<QueryWords> words) {
        var byUrl = new LinkedHashMap<String, Result>();
        Stream.concat(
                        first.stream(),
                        form.moreResults().stream().map(reply::at).flatMap(items -> resultsIn(items, words)))
                .forEachOrdered(result -> byUrl.putIfAbsent(result.url(), result));
        return byUrl.values().stream().limit(RequestForm.MAX_PAGE_SIZE).toList();
    }

    private Stream<Result> resultsIn(JsonNode items, Optional<QueryWords> words) {
        return items.valueStream().limit(RequestForm.MAX_PAGE_SIZE).flatMap(item -> resultOf(item, words).stream());
    }

    private Optional<Result> resultOf(JsonNode item, Optional<QueryWords> words) {
        return url(item, Field.URL)
                .map(url -> new Result(
                        url,
                        text(item, Field.TITLE, MAX_TITLE_LENGTH),
                        words.map(query ->
                                        Snippets.of(text(item, Field.CONTENT, Selection.MAX_LONG_TEXT_LENGTH), query))
                                .orElseGet(() -> text(item, Field.CONTENT, MAX_CONTENT_LENGTH)),
                        url(item, Field.THUMBNAIL).orElse(""),
                        date(item),
                        detailsOf(item)));
    }

    private ResultDetails detailsOf(JsonNode item) {
        if (detailFields.isEmpty() && form.details().extra().isEmpty()) {
            return ResultDetails.NONE;
        }
        var fields = new EnumMap<Field, JsonNode>(Field.class);
        detailFields.forEach(field -> detail(item, field).ifPresent(value -> fields.put(field, value)));
        var extra = new LinkedHashMap<String, JsonNode>();
        int room = MAX_EXTRA_LENGTH;
        for (Map.Entry<String, Template> field : form.details().extra().entrySet()) {
            Optional<JsonNode> value = valueOf(item, field.getValue()).filter(whole -> !Selection.isCut(whole));
            int length = value.map(known -> known.toString().length()).orElse(0);
            if (value.isPresent() && length <= room) {
                extra.put(field.getKey(), value.get());
                room -= length;
            }
        }
        return new ResultDetails(fields, extra);
    }

    private Optional<JsonNode> detail(JsonNode item, Field field) {
        Optional<JsonNode> number = Optional.ofNullable(form.fields().get(field))
                .filter(Template::isLonePlaceholder)
                .flatMap(template -> valueOf(item, template))
                .filter(JsonNode::isNumber);
        if (number.isPresent() && !LINKS.contains(field)) {
            return number;
        }
        String text = LINKS.contains(field)
                ? url(item, field).orElse("")
                : text(item, field, field == Field.TEXT ? MAX_PAGE_TEXT_LENGTH : MAX_TITLE_LENGTH);
        return Optional.of(field == Field.DOI ? Dois.normalize(text) : text)
                .filter(value -> !value.isEmpty() && !value.equals(USUAL.get(field)))
                .map(TextNode::valueOf);
    }

    /** A lone pointer keeps its JSON type. Any other template gives a string, unless a part of it is missing. */
    private Optional<JsonNode> valueOf(JsonNode item, Template template) {
        if (template.isLonePlaceholder()) {
            return pointers.getOrDefault(template.placeholders().get(0), List.of()).stream()
                    .map(item::at)
                    .filter(value -> !value.isMissingNode() && !value.isNull())
                    .findFirst();
        }
        return template.placeholders().stream()
                        .anyMatch(placeholder -> find(item, placeholder).isMissingNode())
                ? Optional.empty()
                : Optional.of(
                        TextNode.valueOf(template.fill((placeholder, before) -> textOf(find(item, placeholder)))));
    }

    private String text(JsonNode item, Field field, int maxLength) {
        Template template = form.fields().get(field);
        if (template == null) {
            return "";
        }
        String text = template.fill((placeholder, before) ->
                field == Field.CONTENT && form.details().isContentInverted()
                        ? valueOf(item, template).map(InvertedIndex::textOf).orElse("")
                        : textOf(find(item, placeholder)));
        String plain = form.html().contains(field) ? Texts.ofHtml(text) : text;
        return Texts.wellFormed(
                Texts.cut((form.details().isWrapped() ? Texts.onOneLine(plain) : plain).strip(), maxLength));
    }

    private String date(JsonNode item) {
        Template template = form.fields().get(Field.PUBLISHED);
        return template == null
                ? ""
                : Dates.iso(template.fill((placeholder, before) -> dateIn(item, placeholder))
                        .strip());
    }

    /** Crossref gives a date as an array of its year, month and day. */
    private String dateIn(JsonNode item, String placeholder) {
        JsonNode value = find(item, placeholder);
        if (!value.isArray()) {
            return textOf(value);
        }
        String parts = textOf(value);
        return DATE_PARTS.matcher(parts).matches()
                ? parts.replaceAll(" (?=\\d\\b)", " 0").replace(' ', '-')
                : firstText(item, placeholder);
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
        // SearXNG passes on pictures whose links leave the scheme to the page.
        String scheme = field.isDetail() && url.startsWith("//") ? "https:" : "";
        return url.length() > MAX_URL_LENGTH
                ? Optional.empty()
                : Urls.webLink(Texts.wellFormed(scheme + url)).filter(link -> link.length() <= MAX_URL_LENGTH);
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
        return value.isValueNode() && !value.isNull() && !value.isPojo() ? value.asText() : "";
    }
}
