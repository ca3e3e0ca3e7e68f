package io.longpole.simulator.log;

import io.longpole.input.text.NumberColumn;
import io.longpole.input.text.TextFile;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Pattern;

/** Tells a table of counts from a log of requests. Read as a log, its rows would each count once, and any advice be wrong. */
final class Summaries {
    /** These tell the header of a summary that has no usual name for its queries. */
    static final Set<String> COLUMN_NAMES = Set.of("topqueries", "impressions", "ctr", "doccount", "nbvisits");

    /** Names of fields that can only be a number of searches, as {@link Table#key} gives them. */
    private static final Pattern SEARCHES = Pattern.compile(
            "(?:total|unique|num|numberof|no|avg|monthly)*+(?:searches|queries)|(?:search|query|event)(?:count|volume)|impressions|occurrences|doccount|nb(?:visits|searches)");
    /** These may also be a figure of one search, such as its number of results. */
    private static final Pattern COUNT = Pattern.compile(
            "count|cnt|total|n|hits|clicks|requests|sessions|users|volume|freq(?:uency)?|popularity|times");

    private static final Pattern ABOVE_ONE =
            Pattern.compile("0*+(?:[2-9]|1[., ]?\\d*[1-9]|1[., ]?\\d{3}|1\\d)[\\d., ]*+[kKmM]?");

    private static final Pattern SECONDS = Pattern.compile("\\d:\\d\\d:(?!00)\\d\\d");

    private Summaries() {}

    /** Refuses a summary, and warns of what may be one. With the query's field named by the user, it only warns. */
    static void check(TextFile file, Fields fields, List<Integer> time, LogOptions options, LogBuilder log) {
        List<String> times =
                time.stream().flatMap(field -> fields.cells(field).stream()).toList();
        OptionalInt searches =
                fields.first((name, cells) -> SEARCHES.matcher(name).matches() && areCounts(cells));
        OptionalInt count = fields.first(
                (name, cells) -> (COUNT.matcher(name).matches() || (name.isEmpty() && fields.size() - time.size() == 2))
                        && areCounts(cells)
                        && !cells.equals(times));
        boolean hasSeconds = times.stream().anyMatch(Summaries::hasSeconds);
        if (searches.isEmpty() && (count.isEmpty() || hasSeconds)) {
            return;
        }
        // A number beside nothing but a query and its day can hardly be a figure of one search.
        boolean isSure = searches.isPresent()
                ? !hasSeconds
                : fields.size() - time.size() <= 2
                        && !fields.repeatsARow(count.getAsInt())
                        && times.stream().noneMatch(cell -> cell.contains(":"));
        String finding = "a summary with counts in " + fields.label(searches.orElseGet(count::getAsInt))
                + ", and a log with a row for each request is needed";
        if (isSure && options.queryField() == null) {
            throw file.fault("it is " + finding + "; if each row is one request after all, pass --query-field");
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

    /** A summary's times are days, hours or whole minutes. */
    private static boolean hasSeconds(String time) {
        return time.contains(":")
                ? SECONDS.matcher(time).find()
                : !time.matches("\\d{8}") && NumberColumn.isNumber(time);
    }
}
