package io.longpole.input.settings;

import static java.util.stream.Collectors.joining;

import io.longpole.input.settings.ResourceApi.Parameter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What the templates of a request can ask for. */
public enum Placeholder {
    QUERY(Parameter.QUERY),
    /** The query, with all that Lucene's syntax would act on escaped. */
    LUCENE_QUERY(Parameter.QUERY),
    /** The query's words, with no punctuation or operator. With a format, each is searched in that field: {@code all:a AND all:b}. */
    WORDS(Parameter.QUERY),
    PAGE(Parameter.PAGE),
    /** The page, counted from 0. */
    PAGE_INDEX(Parameter.PAGE),
    /** How many results come before the page. */
    OFFSET(Parameter.PAGE),
    /** That of the page's first result, counted from 1. */
    POSITION(Parameter.PAGE),
    SIZE,
    LANGUAGE(Parameter.LANGUAGE),
    /** The language with at most a country, for a resource that takes no script or wider region. */
    LOCALE(Parameter.LANGUAGE),
    SAFESEARCH(Parameter.SAFESEARCH),
    TIME_RANGE(Parameter.TIME_RANGE),
    /** The names of the stored fields that the mapping reads. */
    FIELDS,
    API_KEY,
    INCLUDE_DOMAINS(Parameter.INCLUDE_DOMAINS),
    EXCLUDE_DOMAINS(Parameter.EXCLUDE_DOMAINS),
    /** The included domains, or else the excluded ones with a minus before each. */
    DOMAINS(Parameter.INCLUDE_DOMAINS, Parameter.EXCLUDE_DOMAINS),
    /** Both lists as the {@code site:} operators of a web search. */
    SITES(Parameter.INCLUDE_DOMAINS, Parameter.EXCLUDE_DOMAINS),
    AFTER(Parameter.AFTER),
    BEFORE(Parameter.BEFORE),
    /** True if results without a date will be left out, for a resource that gives dates only when asked. */
    NEEDS_DATES(Parameter.AFTER, Parameter.BEFORE),
    COUNTRY(Parameter.COUNTRY),
    CATEGORIES(Parameter.CATEGORIES),
    /** A declared filter, written {@code filter.NAME}. */
    FILTER;

    /** Starts the name of a declared filter, in a template and in a request. */
    public static final String FILTER_PREFIX = "filter.";

    private static final Pattern DECLARED = Pattern.compile("filter\\.[A-Za-z0-9][\\w.-]{0,63}");
    private static final Map<String, Placeholder> BY_KEY = Stream.of(values())
            .filter(placeholder -> placeholder != FILTER)
            .collect(Collectors.toUnmodifiableMap(Placeholder::key, placeholder -> placeholder));

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Parameter> parameters;

    Placeholder(Parameter... parameters) {
        this.parameters = List.of(parameters);
    }

    /** Its name between the braces of a template. */
    public String key() {
        return this == FILTER ? FILTER_PREFIX + "NAME" : name().toLowerCase(Locale.ROOT);
    }

    /** The key may end in a {@linkplain #formatOf format}. */
    public static Placeholder named(String key) {
        return find(key)
                .orElseThrow(() -> Values.expected(
                        "a placeholder among "
                                + Stream.of(values()).map(Placeholder::key).collect(joining(", ")),
                        key));
    }

    /** What follows the colon, as in {@code after:epoch}. Empty if there is none. */
    public static String formatOf(String key) {
        return key.indexOf(':') < 0 ? "" : key.substring(key.indexOf(':') + 1);
    }

    private static Optional<Placeholder> find(String key) {
        if (key.startsWith(FILTER_PREFIX)) {
            return Optional.of(FILTER).filter(filter -> DECLARED.matcher(key).matches());
        }
        int colon = key.indexOf(':');
        return colon < 0
                ? Optional.ofNullable(BY_KEY.get(key))
                : Optional.ofNullable(BY_KEY.get(key.substring(0, colon))).filter(known -> known.takes(formatOf(key)));
    }

    private boolean takes(String format) {
        return switch (this) {
            case AFTER, BEFORE -> DateFormats.exists(format);
            case COUNTRY -> format.equals("lower");
            case LANGUAGE -> format.equals("short");
            case WORDS -> format.matches("\\w++");
            default -> false;
        };
    }

    static boolean exists(String key) {
        return find(key).isPresent();
    }

    public static Stream<Placeholder> in(Stream<Template> templates) {
        return templates.flatMap(template -> template.placeholders().stream()).map(Placeholder::named);
    }

    /** Reads a template that holds no other placeholders than these. */
    static Template template(String text) {
        var template = new Template(text);
        template.placeholders().forEach(Placeholder::named);
        return template;
    }

    /** The parts of a search that it passes on. There are none for a declared filter, or one of the resource's own settings. */
    List<Parameter> parameters() {
        return parameters;
    }

    public boolean isQuery() {
        return parameters.contains(Parameter.QUERY);
    }

    /** Whether it is for the domains, the dates, the country, the categories or a declared filter. */
    public boolean isFilter() {
        return compareTo(INCLUDE_DOMAINS) >= 0;
    }
}
