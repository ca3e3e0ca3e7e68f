package io.longpole.simulator.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.longpole.input.text.Line;
import io.longpole.input.text.TextFile;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the access logs of nginx and Apache, where the query is a parameter of the URL. */
final class AccessLog {
    private static final Pattern REQUEST =
            Pattern.compile("\\[(?<time>\\d[^]\\[]{10,40})] +\"[A-Z]+ (?<target>\\S+)(?: HTTP/[\\d.]+)?\"");
    private static final Pattern STRAY_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");
    private static final Pattern ESCAPED_BYTE = Pattern.compile("\\\\x(?=\\p{XDigit}{2})");
    private static final int SAMPLE_LINES = 5_000;
    private static final int NAMES_TO_SUGGEST = 12;

    private AccessLog() {}

    static boolean fits(String line) {
        return REQUEST.matcher(line).find();
    }

    static QueryLog read(TextFile file, LogOptions options, LogBuilder log) {
        String name = Objects.requireNonNullElseGet(options.queryField(), () -> likeliestParameter(file));
        // A site escapes queries in its own code page, but never in UTF-16, whatever the log was later saved as.
        Charset charset = file.charset().name().startsWith("UTF") ? UTF_8 : file.charset();
        Set<String> otherNames = new LinkedHashSet<>();
        log.expectTimes(List.of());
        for (Line line = file.next(); line != null; line = file.next()) {
            Matcher request = REQUEST.matcher(line.text());
            if (!request.find()) {
                if (!line.text().isBlank()) {
                    log.skip(line, "not an HTTP request");
                }
                continue;
            }
            Map<String, String> parameters = parametersOf(request.group("target"));
            String escaped = parameters.get(name);
            if (escaped == null) {
                parameters.keySet().stream()
                        .limit(NAMES_TO_SUGGEST - otherNames.size())
                        .forEach(otherNames::add);
                log.skip(line, "no parameter " + name);
                continue;
            }
            String query = decode(escaped, charset);
            if (query.indexOf(0xFFFD) >= 0) {
                log.skip(line, "query is not " + charset + "; --encoding names another code page");
            } else {
                log.add(line, request.group("time"), query);
            }
        }
        if (log.isEmpty() && !otherNames.isEmpty()) {
            throw file.fault("no request has a query in the URL parameter " + name + "; pass --query-field with one of "
                    + otherNames.stream().map(Line::quote).collect(joining(", ")));
        }
        return log.build(LogFormat.ACCESS, "query in the URL parameter " + Line.quote(name));
    }

    private static String likeliestParameter(TextFile file) {
        List<String> seen = file.peek(SAMPLE_LINES).stream()
                .map(line -> REQUEST.matcher(line.text()))
                .filter(Matcher::find)
                .flatMap(request -> parametersOf(request.group("target")).keySet().stream())
                .toList();
        return Fields.QUERY_NAMES.stream()
                .filter(seen::contains)
                .max(Comparator.comparing(
                        name -> seen.stream().filter(name::equals).count()))
                .orElse("q");
    }

    private static Map<String, String> parametersOf(String target) {
        Map<String, String> parameters = new LinkedHashMap<>();
        for (String pair : target.substring(target.indexOf('?') + 1).split("&", -1)) {
            int equals = pair.indexOf('=');
            if (equals > 0) {
                parameters.putIfAbsent(pair.substring(0, equals), pair.substring(equals + 1));
            }
        }
        return parameters;
    }

    /** Both servers write a raw byte as \xE9, and Apache a quote as \". */
    private static String decode(String escaped, Charset charset) {
        String bytes = ESCAPED_BYTE.matcher(escaped.replace("\\\"", "\"")).replaceAll("%");
        return URLDecoder.decode(STRAY_PERCENT.matcher(bytes).replaceAll("%25"), charset);
    }
}
