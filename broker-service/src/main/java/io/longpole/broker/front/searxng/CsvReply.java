package io.longpole.broker.front.searxng;

import de.siegmar.fastcsv.writer.CsvWriter;
import io.longpole.broker.http.Body;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.merge.UrlParts;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.ReplyDetails.ReplyList;
import io.longpole.input.text.CsvCell;
import java.util.function.BiConsumer;

/** Writes a reply as SearXNG's CSV. */
final class CsvReply {
    private CsvReply() {}

    static Body render(SearchResponse reply) {
        return Body.of("text/csv; charset=utf-8", 4_096, out -> {
            try (CsvWriter csv = CsvWriter.builder().build(out)) {
                csv.writeRecord("title", "url", "content", "host", "engine", "score", "type");
                for (MergedResult merged : reply.results()) {
                    Result result = merged.result();
                    csv.writeRecord(
                            CsvCell.asText(result.title()),
                            result.url(),
                            CsvCell.asText(result.content()),
                            CsvCell.asText(UrlParts.of(result.url()).authority()),
                            merged.resources().get(0),
                            Double.toString(merged.score()),
                            "result");
                }
                BiConsumer<String, String> row =
                        (text, type) -> csv.writeRecord(CsvCell.asText(text), "", "", "", "", "", type);
                reply.answerTexts().forEach(answer -> row.accept(answer, "answer"));
                reply.list(ReplyList.SUGGESTIONS).forEach(query -> row.accept(query.asText(), "suggestion"));
                reply.list(ReplyList.CORRECTIONS).forEach(query -> row.accept(query.asText(), "correction"));
            }
        });
    }
}
