package io.longpole.simulator.log;

import io.longpole.input.text.Line;
import java.nio.charset.Charset;
import java.util.Optional;

/**
 * How a log was read.
 *
 * @param name what messages call the file
 * @param fields where the query and the time were found, in words
 * @param foldedRows rows that only recorded a further click on the same search
 * @param reordered whether the requests had to be sorted by time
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
        boolean reordered) {

    /** A row that gave no request. */
    public record SkippedRow(long line, String reason, String text) {
        @Override
        public String toString() {
            return "line " + line + " (" + reason + "): " + Line.quote(text);
        }
    }
}
