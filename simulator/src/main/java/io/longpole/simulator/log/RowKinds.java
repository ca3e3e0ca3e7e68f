package io.longpole.simulator.log;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.regex.Pattern;

/** What, besides its words, makes a row a request of its own: that its event is a search, and its page. */
final class RowKinds {
    private static final Pattern EVENT_NAME = Pattern.compile("|(?:event|action)(?:name|type|action)?|type");
    private static final Pattern SEARCH = Pattern.compile(
            "(?i)(?:on|site|user|product|view)?[-_ ]?(?:search(?:ed)?|query)(?:[-_ ]?(?:results|performed|submit(?:ted)?))?");
    private static final Pattern OTHER_EVENT =
            Pattern.compile("(?i)\\S*(?:click|impression|view|cart|purchase|hover|conversion)\\S*");

    private final OptionalInt event;
    private final OptionalInt page;
    private final PageNumbers pages;

    RowKinds(Fields fields) {
        this.event = fields.first(RowKinds::isEvent);
        this.page = fields.first((name, cells) -> PageNumbers.PAGE_NAMES.contains(name)
                && !cells.isEmpty()
                && cells.stream().allMatch(PageNumbers::isNumber));
        this.pages = new PageNumbers(page.stream().boxed().flatMap(field -> fields.cells(field).stream()));
    }

    /** Whether a field holds the kinds of events, of which searches are one. */
    static boolean isEvent(String name, List<String> cells) {
        long searches = cells.stream().filter(SEARCH.asMatchPredicate()).count();
        long known = cells.stream()
                .filter(SEARCH.asMatchPredicate().or(OTHER_EVENT.asMatchPredicate()))
                .count();
        return EVENT_NAME.matcher(name).matches() && searches > 0 && (!name.isEmpty() || known * 2 > cells.size());
    }

    /** The function gives the row's cell for a field. */
    boolean isSearch(IntFunction<String> row) {
        return event.isEmpty() || SEARCH.matcher(row.apply(event.getAsInt())).matches();
    }

    String parametersOf(IntFunction<String> row) {
        return page.isEmpty() ? "" : pages.parametersOf(row.apply(page.getAsInt()), "");
    }
}
