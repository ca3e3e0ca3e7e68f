package io.longpole.simulator.log;

import io.longpole.input.text.Table;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The parameters of a URL as a server logs them, which may be escaped only in part. */
final class UrlParameters {
    private static final Pattern STRAY_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");
    private static final Pattern ESCAPED_BYTE = Pattern.compile("\\\\x(?=\\p{XDigit}{2})");

    private final Map<String, List<String>> values = new LinkedHashMap<>();

    UrlParameters(String query) {
        for (String pair : query.split("&", -1)) {
            int equals = pair.indexOf('=');
            if (equals > 0) {
                values.computeIfAbsent(pair.substring(0, equals), first -> new ArrayList<>(1))
                        .add(pair.substring(equals + 1));
            }
        }
    }

    Set<String> names() {
        return values.keySet();
    }

    /** As they are written. */
    List<String> all(String name) {
        return values.getOrDefault(name, List.of());
    }

    /** A copy that may be changed. */
    Map<String, List<String>> without(Predicate<String> name) {
        var rest = new LinkedHashMap<>(values);
        rest.keySet().removeIf(name);
        return rest;
    }

    /** The first number under any of these names, which are as {@link Table#key} gives them; empty if there is none. */
    String number(List<String> names) {
        return values.keySet().stream()
                .filter(name -> names.contains(Table.key(name)))
                .map(name -> all(name).get(0))
                .filter(PageNumbers::isNumber)
                .findFirst()
                .orElse("");
    }

    /** Web servers write a raw byte as \xE9, and Apache a quote as \". */
    static String decode(String escaped, Charset charset) {
        String bytes = ESCAPED_BYTE.matcher(escaped.replace("\\\"", "\"")).replaceAll("%");
        return URLDecoder.decode(STRAY_PERCENT.matcher(bytes).replaceAll("%25"), charset);
    }
}
