package io.longpole.simulator.log;

import io.longpole.input.text.TextFile;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells a table of counts from a log of requests. Read as a log, its rows would each count once, and any advice be wrong. */
final class Summaries {
    /** These tell the header of a summary that has no usual name for its queries. */
    static final Set<String> COLUMN_NAMES = Set.of("topqueries", "impressions", "ctr", "doccount");

    /** Names of fields that can only be a number of searches, as {@link Table#key} gives them. */
    private static final Pattern SEARCHES = Pattern.compile(
            "(?:total|unique|num|numberof|no|avg|monthly)*+(?:searches|queries)|(?:search|query|event)(?:count|volume)|impressions|occurrences|doccount");
    /** These may also be a figure of one search, such as its number of results. */
    private static final Pattern COUNT = Pattern.compile(
            "count|cnt|total|n|hits|clicks|requests|sessions|users|volume|freq(?:uency)?|popularity|times");

    private static final Pattern ABOVE_ONE =
            Pattern.compile("0*+(?:[2-9]|1[., ]?\\d*[1-9]|1[., ]?\\d{3}|1\\d)[\\d., ]*+[kKmM]?");

    private Summaries() {}

    /** Refuses a summary, or warns of it where the user has named the query's field or it may be a log after all. */
    static void check(TextFile file, Fields fields, List<Integer> time, LogOptions options, LogBuilder log) {
        OptionalInt searches =
                fields.first((name, cells) -> SEARCHES.matcher(name).matches() && areCounts(cells));
        OptionalInt count = fields.first((name, cells) -> COUNT.matcher(name).matches() && areCounts(cells));
        boolean hasClock =
                time.stream().flatMap(field -> fields.cells(field).stream()).anyMatch(Summaries::hasTimeOfDay);
        if (searches.isEmpty() && (count.isEmpty() || hasClock)) {
            return;
        }
        String finding = "a summary with counts in " + fields.label(searches.orElseGet(count::getAsInt))
                + ", and a log with a row for each request is needed";
        if (options.queryField() == null && (searches.isPresent() || !fields.repeatsARow(count.getAsInt()))) {
            throw file.fault("it is " + finding);
        }
        log.warn("it may be " + finding);
    }

    private static boolean areCounts(List<String> cells) {
        return cells.stream()
                                        .filter(cell -> !cell.isEmpty() && Character.isDigit(cell.charAt(0)))
                                        .count()
                                * 2
                        > cells.size()
                && cells.stream().anyMatch(ABOVE_ONE.asMatchPredicate());
    }

    private static boolean hasTimeOfDay(String time) {
        return time.contains(":")
                ? !time.matches(".*\\D00:00(:00(\\.0+)?)?Z?")
                : time.matches("[\\d.,]{9,}") || time.matches("\\d{1,7}([.,]\\d+)?");
    }
}
