package io.longpole.input.settings;

import static java.util.stream.Collectors.joining;

import io.longpole.input.settings.ResourceApi.Parameter;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the templates of a request can ask for. */
public enum Placeholder {
    QUERY,
    /** The query, with all that Lucene's syntax would act on escaped. */
    LUCENE_QUERY,
    PAGE,
    /** The page, counted from 0. */
    PAGE_INDEX,
    /** How many results come before the page. */
    OFFSET,
    /** That of the page's first result, counted from 1. */
    POSITION,
    SIZE,
    LANGUAGE,
    /** The language with at most a country, for a resource that takes no script or wider region. */
    LOCALE,
    SAFESEARCH,
    TIME_RANGE,
    /** The names of the stored fields that the mapping reads. */
    FIELDS,
    API_KEY;

    private static final Map<String, Placeholder> BY_KEY =
            Stream.of(values()).collect(Collectors.toUnmodifiableMap(Placeholder::key, placeholder -> placeholder));

    /** Its name between the braces of a template. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    public static Placeholder named(String key) {
        Placeholder placeholder = BY_KEY.get(key);
        if (placeholder == null) {
            throw Values.expected(
                    "a placeholder among "
                            + Stream.of(values()).map(Placeholder::key).collect(joining(", ")),
                    key);
        }
        return placeholder;
    }

    static boolean exists(String key) {
        return BY_KEY.containsKey(key);
    }

    static Stream<Placeholder> in(Stream<Template> templates) {
        return templates.flatMap(template -> template.placeholders().stream()).map(Placeholder::named);
    }

    /** Reads a template that holds no other placeholders than these. */
    static Template template(String text) {
        var template = new Template(text);
        template.placeholders().forEach(Placeholder::named);
        return template;
    }

    /** The part of a search that it passes on, if it is not one of the resource's own settings. */
    public Optional<Parameter> parameter() {
        return switch (this) {
            case QUERY, LUCENE_QUERY -> Optional.of(Parameter.QUERY);
            case PAGE, PAGE_INDEX, OFFSET, POSITION -> Optional.of(Parameter.PAGE);
            case LANGUAGE, LOCALE -> Optional.of(Parameter.LANGUAGE);
            case SAFESEARCH -> Optional.of(Parameter.SAFESEARCH);
            case TIME_RANGE -> Optional.of(Parameter.TIME_RANGE);
            case SIZE, FIELDS, API_KEY -> Optional.empty();
        };
    }
}
