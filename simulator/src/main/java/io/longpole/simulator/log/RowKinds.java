package io.longpole.simulator.log;

import io.longpole.input.text.Line;
import io.longpole.input.text.TextFile;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What, besides its words, makes a row a request of its own: that its event is a search, and its page. */
final class RowKinds {
    private static final Pattern EVENT_NAME = Pattern.compile("(?:event|action)(?:name|type|action)?");
    private static final Pattern SEARCH = Pattern.compile("(?i)search|query");
    private static final Pattern OTHER_EVENT =
            Pattern.compile("(?i)click|impression|cart|purchase|hover|conversion|select|view(?!.?search.?results)");

    private static final int MOST_NAMED = 6;

    private final Fields fields;
    private final OptionalInt event;
    private final OptionalInt page;
    private final OptionalInt offset;
    private final PageNumbers pages;
    private final Set<String> kept = new LinkedHashSet<>();
    private final Set<String> dropped = new LinkedHashSet<>();

    RowKinds(Fields fields) {
        this.fields = fields;
        this.event = fields.first(RowKinds::isEvent);
        this.page = numbersIn(PageNumbers.PAGE_NAMES);
        // In a table, "start" and "from" are more often times or places.
        this.offset = numbersIn(List.of("offset"));
        this.pages = new PageNumbers(page.stream().boxed().flatMap(field -> fields.cells(field).stream()));
    }

    /** Whether a field holds the kinds of events. Without a telling name, most of its values must be those of events. */
    static boolean isEvent(String name, List<String> cells) {
        List<String> known = cells.stream()
                .filter(SEARCH.asPredicate().or(OTHER_EVENT.asPredicate()))
                .toList();
        if (EVENT_NAME.matcher(name).matches()) {
            return !known.isEmpty();
        }
        boolean areKinds = known.size() * 2 > cells.size()
                && known.stream().noneMatch(cell -> cell.contains(" "))
                && known.stream().distinct().count() <= MOST_NAMED;
        return areKinds
                && (name.isEmpty() || (name.equals("type") && known.stream().anyMatch(OTHER_EVENT.asPredicate())));
    }

    /** The function gives the row's cell for a field. */
    boolean isSearch(IntFunction<String> row) {
        if (event.isEmpty()) {
            return true;
        }
        String kind = row.apply(event.getAsInt());
        boolean isSearch =
                SEARCH.matcher(kind).find() && !OTHER_EVENT.matcher(kind).find();
        Set<String> named = isSearch ? kept : dropped;
        if (named.size() < MOST_NAMED) {
            named.add(kind);
        }
        return isSearch;
    }

    String parametersOf(IntFunction<String> row) {
        return page.isEmpty() && offset.isEmpty() ? "" : pages.parametersOf(cellAt(page, row), cellAt(offset, row));
    }

    /** Says which events were taken for searches, unless there was no choice. Refuses a log that had none. */
    void report(TextFile file, LogBuilder log) {
        if (kept.isEmpty() && !dropped.isEmpty()) {
            throw file.fault("holds only events such as " + quote(dropped) + " in " + fields.label(event.getAsInt())
                    + ", and no searches");
        }
        if (kept.size() > 1 || !dropped.isEmpty()) {
            log.warn("each row with " + quote(kept) + " in " + fields.label(event.getAsInt()) + " counts as a search"
                    + (dropped.isEmpty() ? "" : ", and none with " + quote(dropped)));
        }
    }

    private OptionalInt numbersIn(List<String> names) {
        return fields.first((name, cells) ->
                names.contains(name) && !cells.isEmpty() && cells.stream().allMatch(PageNumbers::isNumber));
    }

    private static String cellAt(OptionalInt field, IntFunction<String> row) {
        return field.isEmpty() ? "" : row.apply(field.getAsInt());
    }

    private static String quote(Set<String> kinds) {
        return kinds.stream().map(Line::quote).collect(Collectors.joining(" or "));
    }
}
