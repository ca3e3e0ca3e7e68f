package io.longpole.simulator.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.text.Line;
import io.longpole.input.text.TextFile;
import java.net.URLEncoder;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Reads Solr's own log. It counts the searches of clients, and not those that Solr makes of itself or of its shards. */
final class SolrLog {
    /** A start of Solr can fill this many lines before its first request. */
    private static final int SAMPLE_LINES = 20_000;

    private static final Pattern REQUEST =
            Pattern.compile(" path=(?<path>\\S++) params=\\{(?<parameters>.*?)}(?: (?:hits|status|rid)=|\\{|\\s*+$)");
    /** Log4j's usual layouts, and that of java.util.logging, which has the time on the line before. */
    private static final Pattern TIME = Pattern.compile(
            "\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d:\\d\\d(?:[.,]\\d{1,9})?(?:Z|[-+]\\d\\d:?\\d\\d)?|[A-Z][a-z]{2} \\d\\d?, \\d{4} \\d\\d?:\\d\\d:\\d\\d [AP]M");

    private static final int TIME_WITHIN = 120;
    private static final Pattern NO_SEARCH =
            Pattern.compile("null|/(?:admin|update|replication|schema|config|analysis|get).*+");
    /** The parameters that make another search of the same words. */
    private static final List<String> KEY_PARAMETERS = List.of("fq", "sort", "start");

    private SolrLog() {}

    static boolean fits(TextFile file) {
        // A table or a JSON object may quote such a line in one of its fields, and is read here all the same.
        return file.peek(SAMPLE_LINES).stream()
                .map(Line::text)
                .anyMatch(text ->
                        text.contains(" params={") && REQUEST.matcher(text).find());
    }

    static QueryLog read(TextFile file, LogOptions options, LogBuilder log) {
        String name = Objects.requireNonNullElse(options.queryField(), "q");
        if (file.peek(SAMPLE_LINES).stream().anyMatch(line -> timeIn(line).isPresent())) {
            log.expectTimes(List.of());
        }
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
                log.add(line, time, UrlParameters.decode(parameters.all(name).get(0), UTF_8), keyOf(parameters));
            }
        }
        return log.build(LogFormat.SOLR, "query in the parameter " + Line.quote(name));
    }

    /** A request to a shard, one that warms a searcher, or a slow request that is logged a second time. */
    private static boolean isSolrsOwn(Line line, UrlParameters parameters) {
        return parameters.all("isShard").contains("true")
                || parameters.all("event").stream().anyMatch(event -> event.endsWith("Searcher"))
                || line.text().contains(" slow: ");
    }

    private static String keyOf(UrlParameters parameters) {
        return KEY_PARAMETERS.stream()
                .flatMap(name -> parameters.all(name).stream()
                        .sorted()
                        .map(value -> name + "=" + URLEncoder.encode(UrlParameters.decode(value, UTF_8), UTF_8)))
                .filter(pair -> !pair.equals("start=0") && !pair.endsWith("="))
                .collect(Collectors.joining("&"));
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
