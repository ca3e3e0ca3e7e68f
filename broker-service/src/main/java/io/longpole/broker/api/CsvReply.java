package io.longpole.broker.api;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.merge.UrlParts;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.upstream.Result;
import java.util.regex.Pattern;

/** Writes a reply as SearXNG's CSV. */
final class CsvReply {
    /** Spreadsheets skip blanks before a formula, and some take the full-width signs for the plain ones. */
    private static final Pattern FORMULA = Pattern.compile("[\\p{Z}\\p{C}]*+[-=+@－＝＋＠]");

    private CsvReply() {}

    static Body render(SearchResponse reply) {
        return Body.of("text/csv; charset=utf-8", 4_096, out -> {
            try (CsvWriter csv = CsvWriter.builder().build(out)) {
                csv.writeRecord("title", "url", "content", "host", "engine", "score", "type");
                for (MergedResult merged : reply.results()) {
                    Result result = merged.result();
                    csv.writeRecord(
                            asText(result.title()),
                            result.url(),
                            asText(result.content()),
                            asText(UrlParts.of(result.url()).authority()),
                            merged.resources().get(0),
                            Double.toString(merged.score()),
                            "result");
                }
            }
        });
    }

    /** An apostrophe marks a cell as text. */
    private static String asText(String cell) {
        return FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell;
    }
}
