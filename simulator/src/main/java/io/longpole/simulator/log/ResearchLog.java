package io.longpole.simulator.log;

import io.longpole.input.text.Line;
import io.longpole.input.text.TextFile;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The fixed layouts of the logs that papers use. None of them quotes, so a quote is always part of the query. */
enum ResearchLog {
    AOL(
            LogFormat.AOL,
            "(?<user>\\d+)\\t(?<query>[^\\t]*)\\t(?<time>\\d{4}-\\d\\d-\\d\\d \\d\\d:\\d\\d:\\d\\d)(?:\\t\\d*\\t[^\\t]*)?\\s*"),
    EXCITE(
            LogFormat.EXCITE,
            "[0-9A-Za-z]+\\t(?<time>\\d\\d[01]\\d[0-3]\\d[0-2]\\d[0-5]\\d[0-5]\\d)\\t?(?<query>[^\\t]*)\\s*"),
    SOGOU(LogFormat.SOGOU, "(?<time>\\d\\d:\\d\\d:\\d\\d|\\d{14})\\s+\\w+\\s+\\[(?<query>[^\\t]*)](?:\\s.*)?"),
    THESIS(
            LogFormat.THESIS,
            "(?<time>\\d{4}-\\d\\d-\\d\\d(?:_\\d\\d:\\d\\d:\\d\\d(?=\\s|$)|[T ]\\d\\d:\\d\\d:\\d\\d[-+:.\\dZ]*+(?= [^,;|]|$)))"
                    + "\\s?(?<query>[^\\t]*)\\s*");

    private final LogFormat format;
    private final Pattern row;

    ResearchLog(LogFormat format, String row) {
        this.format = format;
        this.row = Pattern.compile(row, Pattern.DOTALL);
    }

    LogFormat format() {
        return format;
    }

    boolean fits(String line) {
        return row.matcher(line).matches();
    }

    QueryLog read(TextFile file, LogBuilder log) {
        log.expectTimes(List.of());
        String lastSearch = "";
        for (Line line = file.next(); line != null; line = file.next()) {
            Matcher cells = row.matcher(line.text());
            if (cells.matches()) {
                // AOL repeats a search, with the same user and time, for each result that was clicked.
                String search = this == AOL ? line.text().substring(0, cells.end("time")) : "";
                if (!search.isEmpty() && search.equals(lastSearch)) {
                    log.fold();
                } else {
                    log.add(line, cells.group("time"), cells.group("query"));
                }
                lastSearch = search;
            } else if (!isHeading(line, log)) {
                log.skip(line, "not in the " + format + " layout");
            }
        }
        return log.build(format, "fixed by the format");
    }

    private static boolean isHeading(Line line, LogBuilder log) {
        String text = line.text();
        return text.isBlank() || text.startsWith("AnonID") || (log.isEmpty() && !text.matches("\\d.*"));
    }
}
