package io.longpole.simulator.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.longpole.input.text.Line;
import io.longpole.input.text.Table;
import io.longpole.input.text.TextFile;
import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the access logs of nginx and Apache, where the query is a parameter of the URL. */
final class AccessLog {
    private static final Pattern REQUEST =
            Pattern.compile("\\[(?<time>\\d[^]\\[]{10,40})] +\"[A-Z]+ (?<target>\\S+)(?: HTTP/[\\d.]+)?\"");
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
        var ignored = new IgnoredParameters();
        var pages = new PageNumbers(sampleOf(file).map(parameters -> parameters.number(PageNumbers.PAGE_NAMES)));
        log.expectTimes(List.of());
        for (Line line = file.next(); line != null; line = file.next()) {
            Matcher request = REQUEST.matcher(line.text());
            if (!request.find()) {
                if (!line.text().isBlank()) {
                    log.skip(line, "not an HTTP request");
                }
                continue;
            }
            UrlParameters parameters = parametersOf(request);
            if (parameters.all(name).isEmpty()) {
                parameters.names().stream()
                        .limit(NAMES_TO_SUGGEST - otherNames.size())
                        .forEach(otherNames::add);
                log.skip(line, "no parameter " + name);
                continue;
            }
            String query = UrlParameters.decode(parameters.all(name).get(0), charset);
            if (query.indexOf(0xFFFD) >= 0) {
                log.skip(line, "query is not " + charset + "; --encoding names another code page");
            } else {
                log.add(
                        line,
                        request.group("time"),
                        query,
                        pages.parametersOf(
                                parameters.number(PageNumbers.PAGE_NAMES),
                                parameters.number(PageNumbers.OFFSET_NAMES)));
                Map<String, List<String>> rest =
                        parameters.without(other -> other.equals(name) || isPage(other, parameters));
                rest.put("the path", List.of(request.group("target").replaceFirst("/?\\?.*", "")));
                ignored.note(rest);
            }
        }
        if (log.isEmpty() && !otherNames.isEmpty()) {
            throw file.fault("no request has a query in the URL parameter " + name + "; pass --query-field with one of "
                    + otherNames.stream().map(Line::quote).collect(joining(", ")));
        }
        ignored.warn(log);
        return log.build(LogFormat.ACCESS, "query in the URL parameter " + Line.quote(name));
    }

    private static String likeliestParameter(TextFile file) {
        List<String> seen = sampleOf(file)
                .flatMap(parameters -> parameters.names().stream())
                .toList();
        return Fields.QUERY_NAMES.stream()
                .filter(seen::contains)
                .max(Comparator.comparing(
                        name -> seen.stream().filter(name::equals).count()))
                .orElse("q");
    }

    private static UrlParameters parametersOf(Matcher request) {
        String target = request.group("target");
        return new UrlParameters(target.substring(target.indexOf('?') + 1));
    }

    private static Stream<UrlParameters> sampleOf(TextFile file) {
        return file.peek(SAMPLE_LINES).stream()
                .map(line -> REQUEST.matcher(line.text()))
                .filter(Matcher::find)
                .map(AccessLog::parametersOf);
    }

    private static boolean isPage(String name, UrlParameters parameters) {
        return PageNumbers.isNumber(parameters.all(name).get(0))
                && (PageNumbers.PAGE_NAMES.contains(Table.key(name))
                        || PageNumbers.OFFSET_NAMES.contains(Table.key(name)));
    }
}
