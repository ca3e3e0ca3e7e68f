package io.longpole.input.settings;

import io.longpole.input.settings.ResourceApi.Field;
import io.longpole.input.settings.ResponseCondition.Category;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;

/**
 * How to read a reply.
 *
 * @param results a JSON Pointer to the array of results
 * @param moreResults pointers to arrays that a reply may also have, whose results follow those
 * @param fields templates over one result, whose placeholders are {@linkplain #pointersOf JSON Pointers}
 * @param html the fields whose values are markup
 */
public record ReplyForm(
        Syntax syntax,
        String results,
        List<String> moreResults,
        Map<Field, Template> fields,
        Set<Field> html,
        Map<Category, List<ResponseCondition>> conditions,
        ReplyDetails details) {
    static final List<String> KEYS =
            Section.join(List.of("results", "fields", "html", "signs", "format"), ReplyDetails.KEYS);

    private static final int MAX_ARRAYS = 4;

    /** The {@code format} setting. */
    public enum Syntax {
        JSON,
        /** RSS or Atom, which is read as an array of its items. */
        FEED
    }

    public ReplyForm {
        fields = Collections.unmodifiableMap(new TreeMap<>(fields));
        html = Collections.unmodifiableSet(new TreeSet<>(html));
        conditions = Collections.unmodifiableMap(new TreeMap<>(conditions));
    }

    /** The pointers of a field's placeholder, such as {@code /url or /link}. The first that has a value counts. */
    public static List<String> pointersOf(String placeholder) {
        return List.of(placeholder.split(" or (?=/)", -1));
    }

    /** The pointers to all arrays of results. */
    public Stream<String> resultArrays() {
        return Stream.concat(Stream.of(results), moreResults.stream());
    }

    /** The places in one result that the fields and the extra ones read. */
    public Stream<String> resultPointers() {
        return pointersIn(Stream.concat(fields.values().stream(), details.extra().values().stream()));
    }

    public static Stream<String> pointersIn(Stream<Template> templates) {
        return templates
                .flatMap(template -> template.placeholders().stream())
                .flatMap(placeholder -> pointersOf(placeholder).stream());
    }

    /** The places in the whole reply that the conditions test. */
    public Stream<String> conditionPointers() {
        return conditions.values().stream().flatMap(List::stream).flatMap(ResponseCondition::pointers);
    }

    /** The base is what {@code {base}} stands for in a field. */
    static ReplyForm read(Section resource, String base) {
        List<String> results = resource.shapeOf("results") == Section.Shape.LIST
                ? resource.list("results", ReplyForm::pointerOrRoot)
                : List.of(resource.required("results", ReplyForm::pointerOrRoot));
        if (results.isEmpty() || results.size() > MAX_ARRAYS) {
            throw resource.fault("results", "takes from 1 to " + MAX_ARRAYS + " pointers");
        }
        Section written = resource.section("fields")
                .allow(Stream.of(Field.values()).map(Field::key).toList());
        var fields = new EnumMap<Field, Template>(Field.class);
        for (Field field : Field.values()) {
            written.optional(field.key(), text -> fieldTemplate(text, base))
                    .ifPresent(value -> fields.put(field, value));
        }
        // A type says under snippet-at where its engine puts the passage.
        resource.optional(ReplyDetails.SNIPPET, Projection::checkName)
                .map(name ->
                        resource.optional("snippet-at", text -> text).orElse("{" + Projection.pointerTo(name) + "}"))
                .ifPresent(text -> fields.put(Field.CONTENT, fieldTemplate(text, base)));
        if (!fields.containsKey(Field.URL)) {
            throw written.fault("url", "is required");
        }
        return new ReplyForm(
                resource.optional("format", Values.oneOf(Syntax.class)).orElse(Syntax.JSON),
                results.get(0),
                results.subList(1, results.size()),
                fields,
                Set.copyOf(resource.list("html", ReplyForm::textField)),
                conditions(resource.section("signs")),
                ReplyDetails.read(resource, base));
    }

    private static Map<Category, List<ResponseCondition>> conditions(Section section) {
        section.allow(Stream.of(Category.values()).map(Category::key).toList());
        var conditions = new EnumMap<Category, List<ResponseCondition>>(Category.class);
        for (Category category : Category.values()) {
            List<ResponseCondition> listed = section.list(category.key(), ResponseCondition::parse);
            if (!listed.isEmpty()) {
                conditions.put(category, listed);
            }
        }
        return conditions;
    }

    private static Field textField(String text) {
        return Stream.of(Field.TITLE, Field.CONTENT, Field.TEXT)
                .filter(field -> field.key().equalsIgnoreCase(text))
                .findFirst()
                .orElseThrow(() -> Values.expected("title, content or text", text));
    }

    static Template fieldTemplate(String written, String base) {
        String text = written.replace("{base}", base);
        var template = new Template(text);
        if (text.startsWith("/") && template.placeholders().isEmpty()) {
            throw Values.expected("a template with its pointer in braces, such as \"{/link}\"", text);
        }
        template.placeholders().forEach(placeholder -> pointersOf(placeholder).forEach(ReplyForm::pointer));
        return template;
    }

    /** The pointer to a whole document is empty, which a setting cannot be, so a lone slash stands for it. */
    static String pointerOrRoot(String text) {
        return text.equals("/") ? "" : pointer(text);
    }

    static String pointer(String text) {
        if (!text.startsWith("/") || text.matches(".*~(?![01]).*")) {
            throw Values.expected("a JSON Pointer such as /items", text);
        }
        return text;
    }
}
