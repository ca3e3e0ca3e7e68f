package io.longpole.simulator.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.text.Line;
import io.longpole.input.text.TextFile;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads Solr's own log. It counts the searches of clients, and not those that Solr makes of itself or of its shards. */
final class SolrLog {
    /** A start of Solr can fill this many lines before its first request. */
    private static final int SAMPLE_LINES = 20_000;

    private static final Pattern REQUEST =
            Pattern.compile(" path=(?<path>\\S++) params=\\{(?<parameters>.*?)}(?: (?:hits|status|rid)=|\\{|\\s*+$)");
    /** Log4j's usual layouts, and that of java.util.logging, which has the time on the line before. */
    private static final Pattern TIME = Pattern.compile(
            "\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d:\\d\\d(?:[.,]\\d{1,9})?(?:Z|[-+]\\d\\d:?\\d\\d)?|[A-Z][a-z]{2} \\d\\d?, \\d{4} \\d\\d?:\\d\\d:\\d\\d [AP]M");

    /** Of a stack trace, or of java.util.logging. */
    private static final Pattern OTHER_LINE = Pattern.compile(
            "\\s++(?:at |\\.{3} )|Caused by: |(?:INFO|WARNING|SEVERE): |[A-Z][a-z]{2} \\d\\d?, \\d{4} [\\d:]++ [AP]M org\\.");

    private static final Pattern CORE = Pattern.compile("\\b[cx]:([\\w.-]++)|\\[([\\w.-]++)] ++webapp=");
    private static final Pattern REFERENCE = Pattern.compile("\\$(\\w++)");
    private static final int TIME_WITHIN = 120;
    private static final Pattern NO_SEARCH =
            Pattern.compile("null|/(?:admin|update|replication|schema|config|analysis|get).*+");
    /** The parameters that make another search of the same words. */
    private static final List<String> KEY_PARAMETERS = List.of("cursorMark", "fq", "json", "sort", "start");

    private SolrLog() {}

    /** Whether it has a request, and is mostly a log's messages. A query in a table may quote such a line too. */
    static boolean fits(TextFile file) {
        List<String> lines = file.peek(SAMPLE_LINES).stream()
                .map(Line::text)
                .filter(text -> !text.isBlank())
                .toList();
        Predicate<String> isRequest =
                text -> text.contains(" params={") && REQUEST.matcher(text).find();
        return lines.stream().anyMatch(isRequest)
                && lines.stream()
                                        .filter(isRequest.or(text ->
                                                OTHER_LINE.matcher(text).lookingAt() || LogReader.isMessage(text)))
                                        .count()
                                * 2
                        >= lines.size();
    }

    static QueryLog read(TextFile file, LogOptions options, LogBuilder log) {
        String name = Objects.requireNonNullElse(options.queryField(), "q");
        if (file.peek(SAMPLE_LINES).stream().anyMatch(line -> timeIn(line).isPresent())) {
            log.expectTimes(List.of());
        }
        var ignored = new IgnoredParameters();
        String time = "";
        for (Line line = file.next(); line != null; line = file.next()) {
            time = timeIn(line).orElse(time);
            Matcher request = REQUEST.matcher(line.text());
            if (!request.find() || NO_SEARCH.matcher(request.group("path")).matches()) {
                continue;
            }
            var parameters = new UrlParameters(request.group("parameters"));
            if (isSolrsOwn(line, parameters)) {
                log.fold();
            } else if (parameters.all(name).isEmpty()) {
                log.skip(line, "no parameter " + name);
            } else {
                String query = UrlParameters.decode(parameters.all(name).get(0), UTF_8);
                // A query such as {!edismax v=$qq} has its words in another parameter.
                List<String> key = Stream.concat(
                                KEY_PARAMETERS.stream(),
                                REFERENCE.matcher(query).results().map(found -> found.group(1)))
                        .toList();
                log.add(line, time, query, keyOf(parameters, key));
                Map<String, List<String>> rest = parameters.without(other -> other.equals(name) || key.contains(other));
                rest.put("the handler", List.of(request.group("path")));
                rest.put("the core", coreIn(line.text().substring(0, request.start())));
                ignored.note(rest);
            }
        }
        ignored.warn(log);
        return log.build(LogFormat.SOLR, "query in the parameter " + Line.quote(name));
    }

    /** A request to a shard, one that warms a searcher, or a slow request that is logged a second time. */
    private static boolean isSolrsOwn(Line line, UrlParameters parameters) {
        return parameters.all("isShard").contains("true")
                || parameters.all("event").stream().anyMatch(event -> event.endsWith("Searcher"))
                || line.text().contains(" slow: ");
    }

    private static String keyOf(UrlParameters parameters, List<String> names) {
        return names.stream()
                .flatMap(name -> parameters.all(name).stream()
                        .sorted()
                        .map(value -> name + "=" + URLEncoder.encode(UrlParameters.decode(value, UTF_8), UTF_8)))
                .filter(pair -> !pair.equals("start=0") && !pair.endsWith("="))
                .collect(Collectors.joining("&"));
    }

    private static List<String> coreIn(String start) {
        return CORE.matcher(start)
                .results()
                .limit(1)
                .map(core -> Objects.requireNonNullElse(core.group(1), core.group(2)))
                .toList();
    }

    private static Optional<String> timeIn(Line line) {
        Matcher time = TIME.matcher(line.text())
                .region(0, Math.min(TIME_WITHIN, line.text().length()));
        int parameters = line.text().indexOf(" params={");
        return time.find() && (parameters < 0 || time.end() <= parameters)
                ? Optional.of(time.group())
                : Optional.empty();
    }
}
