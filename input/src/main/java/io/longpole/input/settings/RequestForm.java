package io.longpole.input.settings;

import io.longpole.core.query.QueryText;
import io.longpole.input.settings.ResourceApi.Parameter;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a request holds besides its URL. A parameter, header or member of the body is left out of a request for which
 * one of its placeholders is empty.
 *
 * @param params a parameter with several templates is sent once for each
 * @param headers by their names in lower case
 * @param body if there is one, the request is a POST
 * @param values the resource's own words for a placeholder's values, by ours in lower case
 * @param syntaxes the filter language of the parameters, and of the members of the body, that have these names
 * @param maxQueryLength in Unicode code points
 * @param maxDomains a longer list of domains is not sent
 */
public record RequestForm(
        Map<String, List<Template>> params,
        Map<String, Template> headers,
        Optional<Body> body,
        Map<String, Map<String, String>> values,
        Map<String, FilterSyntax> syntaxes,
        int pageSize,
        int maxPage,
        int maxQueryLength,
        int maxDomains) {
    /** No page has more results. */
    public static final int MAX_PAGE_SIZE = 100;

    /** Those that a resource can be sent. */
    public static final List<String> TIME_RANGES = List.of("day", "week", "month", "year");

    /** A GET of the URL alone. */
    public static final RequestForm PLAIN = new RequestForm(
            Map.of(), Map.of(), Optional.empty(), Map.of(), Map.of(), 10, 1_000, QueryText.MAX_LENGTH, 150);

    static final List<String> KEYS = List.of(
            "params",
            "headers",
            "body",
            "values",
            "filter-syntax",
            "page-size",
            "max-page",
            "max-query-length",
            "max-domains");
    static final String AUTHORIZATION = "authorization";

    private static final List<Parameter> TRANSLATED =
            List.of(Parameter.LANGUAGE, Parameter.SAFESEARCH, Parameter.TIME_RANGE, Parameter.COUNTRY);
    private static final Set<Placeholder> IN_HEADERS =
            Set.of(Placeholder.API_KEY, Placeholder.LANGUAGE, Placeholder.LOCALE);
    private static final Pattern SET_BY_CONNECTOR = Pattern.compile(
            "host|connection|upgrade|expect|te|accept-encoding|transfer-encoding|content-(length|encoding)");

    /** A parameter that the URL has already is not added again. */
    static RequestForm read(Section resource, Address address) {
        var syntaxes = new TreeMap<String, FilterSyntax>();
        Section languages = resource.section("filter-syntax");
        for (String name : languages.keys()) {
            languages.optional(name, Values.oneOf(FilterSyntax.class)).ifPresent(syntax -> syntaxes.put(name, syntax));
        }
        var params = new TreeMap<String, List<Template>>();
        Section written = resource.section("params");
        for (String name : written.keys()) {
            Function<String, Template> parser = text -> checked(text, Optional.ofNullable(syntaxes.get(name)));
            List<Template> templates = written.shapeOf(name) == Section.Shape.LIST
                    ? written.list(name, parser)
                    : written.optional(name, parser).stream().toList();
            boolean isFiltered =
                    address.filters().containsKey(name) || templates.stream().anyMatch(Clauses::holdsFilter);
            // A fixed filter in the one place must not give way to a client's in the other.
            if (!templates.isEmpty()
                    && (!address.params().contains(name) || (isFiltered && syntaxes.containsKey(name)))) {
                params.put(name, templates);
            }
        }
        address.filters()
                .forEach((name, texts) -> params.put(
                        name,
                        resource.checked(
                                "url",
                                () -> Stream.concat(
                                                params.getOrDefault(name, List.of()).stream(),
                                                texts.stream()
                                                        .map(text ->
                                                                checked(text, Optional.ofNullable(syntaxes.get(name)))))
                                        .toList())));
        return new RequestForm(
                Collections.unmodifiableMap(params),
                headers(resource.section("headers")),
                BodyReader.read(resource.section("body"), syntaxes),
                values(resource.section("values")),
                Collections.unmodifiableMap(syntaxes),
                Math.min(
                        resource.optional("page-size", Values.wholeNumber(1, MAX_PAGE_SIZE))
                                .orElse(PLAIN.pageSize),
                        // Only a type sets this.
                        resource.optional("max-page-size", Values.wholeNumber(1, MAX_PAGE_SIZE))
                                .orElse(MAX_PAGE_SIZE)),
                resource.optional("max-page", Values.wholeNumber(1, PLAIN.maxPage))
                        .orElse(PLAIN.maxPage),
                resource.optional("max-query-length", Values.wholeNumber(1, PLAIN.maxQueryLength))
                        .orElse(PLAIN.maxQueryLength),
                resource.optional("max-domains", Values.wholeNumber(0, 1_000)).orElse(PLAIN.maxDomains));
    }

    static Template checked(String text, Optional<FilterSyntax> syntax) {
        Template template = Placeholder.template(text);
        Clauses.check(template, syntax);
        return template;
    }

    RequestForm withHeader(String name, Template value) {
        var more = new TreeMap<>(headers);
        more.put(name, value);
        return with(params, Collections.unmodifiableMap(more), body);
    }

    /** The values follow any that the parameter has. */
    RequestForm withParam(String name, List<Template> added) {
        var more = new TreeMap<>(params);
        more.merge(
                name,
                added,
                (own, others) -> Stream.concat(own.stream(), others.stream()).toList());
        return with(Collections.unmodifiableMap(more), headers, body);
    }

    /** Sets a member of the body, given what it was. */
    RequestForm withMember(String name, Function<Optional<Body>, Body> change) {
        var members = new LinkedHashMap<String, Body>(
                body.orElse(null) instanceof Body.Members object ? object.members() : Map.of());
        members.put(name, change.apply(Optional.ofNullable(members.get(name))));
        return with(params, headers, Optional.of(new Body.Members(Collections.unmodifiableMap(members))));
    }

    private RequestForm with(Map<String, List<Template>> params, Map<String, Template> headers, Optional<Body> body) {
        return new RequestForm(params, headers, body, values, syntaxes, pageSize, maxPage, maxQueryLength, maxDomains);
    }

    /** Those of the parameters, the headers and the body. */
    public Stream<Template> templates() {
        return Stream.concat(
                Stream.concat(params.values().stream().flatMap(List::stream), headers.values().stream()),
                body.stream().flatMap(Body::templates));
    }

    /** Whether a declared filter may have this value: any may, unless the settings have a table for it. */
    public boolean accepts(String filter, String value) {
        Map<String, String> words = values.get(Placeholder.FILTER_PREFIX + filter);
        return words == null || words.containsKey(value.toLowerCase(Locale.ROOT));
    }

    private static Map<String, Template> headers(Section section) {
        var headers = new TreeMap<String, Template>();
        var seen = new HashSet<String>();
        for (String key : section.keys()) {
            String name = key.toLowerCase(Locale.ROOT);
            if (!name.matches("[\\w-]{1,64}") || SET_BY_CONNECTOR.matcher(name).matches()) {
                throw section.fault(key, "is not a header that can be set");
            }
            // The user's come before the type's, which they replace in whatever case they are written.
            if (seen.add(name)) {
                section.optional(key, RequestForm::headerValue).ifPresent(value -> headers.put(name, value));
            }
        }
        return Collections.unmodifiableMap(headers);
    }

    private static Template headerValue(String text) {
        Template template = Placeholder.template(Access.headerText(text));
        if (!Placeholder.in(Stream.of(template)).allMatch(IN_HEADERS::contains)) {
            throw new IllegalArgumentException("a header takes no placeholders but {api_key}, {language} and {locale}");
        }
        return template;
    }

    private static Map<String, Map<String, String>> values(Section section) {
        List<String> translated =
                TRANSLATED.stream().map(Parameter::placeholder).toList();
        List<String> filters = section.keys().stream()
                .filter(key -> key.startsWith(Placeholder.FILTER_PREFIX))
                .toList();
        section.allow(Section.join(translated, filters.isEmpty() ? List.of(Placeholder.FILTER.key()) : filters));
        var values = new TreeMap<String, Map<String, String>>();
        for (String placeholder : Section.join(translated, filters)) {
            Section table = section.section(placeholder);
            if (placeholder.equals(Parameter.SAFESEARCH.placeholder())) {
                table.allow("0", "1", "2");
            } else if (placeholder.equals(Parameter.TIME_RANGE.placeholder())) {
                table.allow(TIME_RANGES);
            }
            var words = new TreeMap<String, String>();
            for (String ours : table.keys()) {
                words.putIfAbsent(
                        ours.toLowerCase(Locale.ROOT),
                        table.optional(ours, text -> text).orElse(""));
            }
            if (!words.isEmpty()) {
                values.put(placeholder, Collections.unmodifiableMap(words));
            }
        }
        return Collections.unmodifiableMap(values);
    }
}
