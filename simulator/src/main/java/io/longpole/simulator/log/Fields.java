package io.longpole.simulator.log;

import static java.util.stream.Collectors.joining;

import io.longpole.input.text.Line;
import io.longpole.input.text.NumberColumn;
import io.longpole.input.text.Table;
import io.longpole.input.text.TextFile;
import io.longpole.input.text.TimeColumn;
import java.util.Comparator;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells which of a table's columns, or of an object's keys, hold the query and the time: by name, else by content. */
final class Fields {
    /** Names as {@link Table#key} gives them, the surest first. */
    static final List<String> QUERY_NAMES = words("userquery query queries q searchquery querytext searchterm"
            + " searchterms searchphrase searchkeyword searchtext keyword keywords querystring search term terms"
            + " phrase question prompt text");

    private static final List<String> TIME_NAMES =
            words("timestamp querytime searchtime datetime time ts eventtime createdat date day");
    private static final Pattern IDENTIFIER = Pattern.compile("\\S*\\d\\S*|\\w+://\\S*|/\\S*|-");

    /** Enough of a cell to tell its kind, and little enough for the patterns to stay quick. */
    private static final int TELLING_LENGTH = 100;

    private final TextFile file;
    private final List<String> names;
    private final List<List<String>> sample;

    /**
     * Prepares to choose.
     *
     * @param names one for each field, and empty strings where there is no header
     * @param sample the first rows
     */
    Fields(TextFile file, List<String> names, List<List<String>> sample) {
        this.file = file;
        this.names = names;
        this.sample = sample;
    }

    static boolean isKnownName(String key) {
        return QUERY_NAMES.contains(key) || TIME_NAMES.contains(key) || Summaries.COLUMN_NAMES.contains(key);
    }

    int query(LogOptions options, List<Integer> time) {
        String chosen = options.queryField();
        if (chosen != null) {
            return chosenBy("--query-field", chosen);
        }
        return named(QUERY_NAMES).findFirst().orElseGet(() -> onlyText(time));
    }

    /** The field of the time; or those of the date and of the time of day; or none. */
    List<Integer> time(LogOptions options) {
        String chosen = options.timeField();
        if (chosen != null) {
            return options.ignoresTimes() ? List.of() : List.of(chosenBy("--time-field", chosen));
        }
        OptionalInt date = where(cells -> TimeColumn.holdsTimes(cells) && most(cells, "[^:]*[-/.][^:]*[-/. ][^:]*"));
        OptionalInt clock = where(cells -> most(cells, "\\d\\d?:\\d\\d[^-/]*"));
        if (date.isPresent() && clock.isPresent()) {
            return List.of(date.getAsInt(), clock.getAsInt());
        }
        IntStream dated = IntStream.concat(named(TIME_NAMES), all()).filter(f -> TimeColumn.holdsTimes(cells(f)));
        // A falling "time" is how long a search took, and sorting by it would wreck the log.
        IntStream elapsed = named(TIME_NAMES).filter(field -> TimeColumn.holdsElapsedSeconds(cells(field)));
        List<Integer> found = IntStream.concat(dated, elapsed).limit(1).boxed().toList();
        if (found.isEmpty()) {
            named(TIME_NAMES).forEach(this::refuseUnknownSpelling);
        }
        return found;
    }

    /** The first field whose name, as {@link Table#key} gives it, and whose filled cells pass a test. */
    OptionalInt first(BiPredicate<String, List<String>> test) {
        return all().filter(field -> test.test(lastName(field), cells(field))).findFirst();
    }

    int size() {
        return names.size();
    }

    /** Whether two of the first rows are the same but for one field. */
    boolean repeatsARow(int ignored) {
        return sample.stream()
                        .map(row -> IntStream.range(0, row.size())
                                .filter(field -> field != ignored)
                                .mapToObj(row::get)
                                .toList())
                        .distinct()
                        .count()
                < sample.size();
    }

    /** Where the fields are, in words. */
    String describe(int query, List<Integer> time) {
        String times = time.stream().map(this::label).collect(joining(" and "));
        return "query in " + label(query) + (time.isEmpty() ? "" : ", time in " + times);
    }

    private void refuseUnknownSpelling(int field) {
        List<String> cells = cells(field);
        if (!cells.isEmpty() && cells.stream().noneMatch(NumberColumn::isNumber)) {
            throw file.fault("cannot read the time " + Line.quote(cells.get(0)) + " in " + label(field)
                    + "; write it like 2024-03-01T12:00:00Z, or pass --time-field " + LogOptions.NO_TIME);
        }
    }

    private int onlyText(List<Integer> time) {
        int[] filled = all().filter(field -> !time.contains(field)
                        && !cells(field).isEmpty()
                        && !RowKinds.isEvent(lastName(field), cells(field)))
                .toArray();
        int[] texts = IntStream.of(filled)
                .filter(field -> !cells(field).stream().allMatch(IDENTIFIER.asMatchPredicate()))
                .toArray();
        int[] candidates = texts.length > 0 ? texts : filled;
        // Where columns have names and none says "query", a lone text among several is as likely to be a user.
        boolean unnamed = names.stream().allMatch(String::isEmpty);
        if (candidates.length != 1 || (!unnamed && filled.length > 1)) {
            throw file.fault("cannot tell which field holds the query; pass --query-field with one of " + choices());
        }
        return candidates[0];
    }

    private int chosenBy(String flag, String choice) {
        IntStream byName = all().filter(field -> Table.key(names.get(field)).equals(Table.key(choice)));
        IntStream byNumber = all().filter(field -> choice.equals(Integer.toString(field + 1)));
        return IntStream.concat(byName, byNumber)
                .findFirst()
                .orElseThrow(() -> file.fault(flag + " " + choice + " is none of its fields: " + choices()));
    }

    private IntStream named(List<String> wanted) {
        return all().filter(field -> wanted.contains(lastName(field)))
                .boxed()
                .sorted(Comparator.comparing(field -> wanted.indexOf(lastName(field))))
                .mapToInt(Integer::intValue);
    }

    private String lastName(int field) {
        String name = names.get(field);
        return Table.key(name.substring(name.lastIndexOf('.') + 1));
    }

    private OptionalInt where(Predicate<List<String>> test) {
        return all().filter(field -> test.test(cells(field))).findFirst();
    }

    List<String> cells(int field) {
        return sample.stream()
                .filter(row -> field < row.size() && !row.get(field).isEmpty())
                .map(row -> row.get(field))
                .map(cell -> cell.substring(0, Math.min(cell.length(), TELLING_LENGTH)))
                .toList();
    }

    private IntStream all() {
        return IntStream.range(0, names.size());
    }

    String label(int field) {
        return names.get(field).isEmpty() ? "column " + (field + 1) : Line.quote(names.get(field));
    }

    private String choices() {
        return all().limit(20)
                .mapToObj(field -> names.get(field).isEmpty()
                        ? (field + 1) + " ("
                                + Line.quote(cells(field).stream().findFirst().orElse("")) + ")"
                        : label(field))
                .collect(joining(", "));
    }

    private static boolean most(List<String> cells, String regex) {
        return cells.stream().filter(Pattern.compile(regex).asMatchPredicate()).count() * 2 > cells.size();
    }

    private static List<String> words(String text) {
        return List.of(text.split(" "));
    }
}
