package io.longpole.simulator.log;

import io.longpole.input.text.Line;
import io.longpole.input.text.TextFile;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a time, a space and the query, as in {@code 2006-03-01_00:01:08 tropical rain forest}. */
final class ThesisLog {
    private static final String UNDERSCORED = "_\\d\\d:\\d\\d:\\d\\d(?=\\h|$)";

    /** With any other spelling of the time, a delimiter after it makes the file a table. */
    private static final String ISO = "[T ]\\d\\d:\\d\\d:\\d\\d[-+:.\\dZ]*+(?=[ \\xa0][^-+,;|]|$)";

    private static final Pattern ROW = Pattern.compile(
            "(?<time>\\d{4}-\\d\\d-\\d\\d(?:" + UNDERSCORED + "|" + ISO + "))\\h?(?<query>[^\\t]*+)\\h*");

    private ThesisLog() {}

    static boolean fits(String line) {
        return ROW.matcher(line).matches();
    }

    static QueryLog read(TextFile file, LogBuilder log) {
        log.expectTimes(List.of());
        for (Line line = file.next(); line != null; line = file.next()) {
            Matcher row = ROW.matcher(line.text());
            boolean title = log.isEmpty() && !line.text().matches("\\d.*");
            if (row.matches()) {
                log.add(line, row.group("time"), row.group("query"));
            } else if (!title && !line.text().isBlank()) {
                log.skip(line, "not a time and a query");
            }
        }
        return log.build(LogFormat.THESIS, "each line is a time and a query");
    }
}
