package io.longpole.simulator.log;

import io.longpole.input.text.Line;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;

/**
 * How a log was read.
 *
 * @param name what messages call the file
 * @param fields where the query and the time were found, in words
 * @param foldedRows rows that only recorded a click or another event of a search, and no new one
 * @param reordered whether the requests had to be sorted by time
 * @param warnings sentences on what had to be guessed, and may make the counts wrong
 */
public record Provenance(
        String name,
        LogFormat format,
        Charset encoding,
        String fields,
        boolean foldedCase,
        long skippedRows,
        Optional<SkippedRow> firstSkipped,
        long foldedRows,
        boolean reordered,
        List<String> warnings) {

    /** One with no warnings. */
    public Provenance(
            String name,
            LogFormat format,
            Charset encoding,
            String fields,
            boolean foldedCase,
            long skippedRows,
            Optional<SkippedRow> firstSkipped,
            long foldedRows,
            boolean reordered) {
        this(name, format, encoding, fields, foldedCase, skippedRows, firstSkipped, foldedRows, reordered, List.of());
    }

    /** A row that gave no request. */
    public record SkippedRow(long line, String reason, String text) {
        @Override
        public String toString() {
            return "line " + line + " (" + reason + "): " + Line.quote(text);
        }
    }
}
