package io.longpole.input.settings;

import io.longpole.core.query.QueryText;
import io.longpole.input.settings.ResourceApi.Parameter;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What a request holds besides its URL. A parameter, header or member of the body is left out of a request for which
 * one of its placeholders is empty.
 *
 * @param headers by their names in lower case
 * @param body if there is one, the request is a POST
 * @param values the resource's own words for a parameter's values, by ours in lower case
 * @param maxQueryLength in Unicode code points
 */
public record RequestForm(
        Map<String, Template> params,
        Map<String, Template> headers,
        Optional<Body> body,
        Map<Parameter, Map<String, String>> values,
        int pageSize,
        int maxPage,
        int maxQueryLength) {
    /** No page has more results. */
    public static final int MAX_PAGE_SIZE = 100;

    /** A GET of the URL alone. */
    public static final RequestForm PLAIN =
            new RequestForm(Map.of(), Map.of(), Optional.empty(), Map.of(), 10, 1_000, QueryText.MAX_LENGTH);

    static final List<String> KEYS =
            List.of("params", "headers", "body", "values", "page-size", "max-page", "max-query-length");
    static final String AUTHORIZATION = "authorization";

    private static final List<Parameter> TRANSLATED =
            List.of(Parameter.LANGUAGE, Parameter.SAFESEARCH, Parameter.TIME_RANGE);
    private static final Set<Placeholder> IN_HEADERS =
            Set.of(Placeholder.API_KEY, Placeholder.LANGUAGE, Placeholder.LOCALE);
    private static final Pattern SET_BY_CONNECTOR = Pattern.compile(
            "host|connection|upgrade|expect|te|accept-encoding|transfer-encoding|content-(length|encoding)");

    /** A parameter that the URL has already is not added again. */
    static RequestForm read(Section resource, Set<String> paramsInUrl) {
        var params = new TreeMap<String, Template>();
        Section written = resource.section("params");
        for (String name : written.keys()) {
            written.optional(name, Placeholder::template).ifPresent(value -> params.put(name, value));
        }
        params.keySet().removeAll(paramsInUrl);
        return new RequestForm(
                Collections.unmodifiableMap(params),
                headers(resource.section("headers")),
                BodyReader.read(resource.section("body")),
                values(resource.section("values")),
                resource.optional("page-size", Values.wholeNumber(1, MAX_PAGE_SIZE))
                        .orElse(PLAIN.pageSize),
                resource.optional("max-page", Values.wholeNumber(1, PLAIN.maxPage))
                        .orElse(PLAIN.maxPage),
                resource.optional("max-query-length", Values.wholeNumber(1, PLAIN.maxQueryLength))
                        .orElse(PLAIN.maxQueryLength));
    }

    RequestForm withHeader(String name, Template value) {
        var more = new TreeMap<>(headers);
        more.put(name, value);
        return new RequestForm(
                params, Collections.unmodifiableMap(more), body, values, pageSize, maxPage, maxQueryLength);
    }

    RequestForm withParamIfAbsent(String name, Template value) {
        var more = new TreeMap<>(params);
        more.putIfAbsent(name, value);
        return new RequestForm(
                Collections.unmodifiableMap(more), headers, body, values, pageSize, maxPage, maxQueryLength);
    }

    /** Those of the parameters, the headers and the body. */
    public Stream<Template> templates() {
        return Stream.concat(
                Stream.concat(params.values().stream(), headers.values().stream()),
                body.stream().flatMap(Body::templates));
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

    private static Map<Parameter, Map<String, String>> values(Section section) {
        section.allow(TRANSLATED.stream().map(Parameter::placeholder).toList());
        var values = new EnumMap<Parameter, Map<String, String>>(Parameter.class);
        for (Parameter parameter : TRANSLATED) {
            Section table = section.section(parameter.placeholder());
            if (parameter == Parameter.SAFESEARCH) {
                table.allow("0", "1", "2");
            } else if (parameter == Parameter.TIME_RANGE) {
                table.allow("day", "week", "month", "year");
            }
            var words = new TreeMap<String, String>();
            for (String ours : table.keys()) {
                words.putIfAbsent(
                        ours.toLowerCase(Locale.ROOT),
                        table.optional(ours, text -> text).orElse(""));
            }
            if (!words.isEmpty()) {
                values.put(parameter, Collections.unmodifiableMap(words));
            }
        }
        return Collections.unmodifiableMap(values);
    }
}
