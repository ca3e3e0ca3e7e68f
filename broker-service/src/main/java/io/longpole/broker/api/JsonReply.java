package io.longpole.broker.api;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import io.longpole.broker.connector.Result;
import io.longpole.broker.merge.MergedResult;
import io.longpole.broker.merge.UrlParts;
import io.longpole.broker.search.Outcome;
import io.longpole.broker.search.Reply;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** Writes a reply as SearXNG's JSON, with our {@code resources} added. Strict clients need every field, even empty. */
final class JsonReply {
    private static final JsonFactory JSON = new JsonFactory();
    private static final int TYPICAL_RESULT_BYTES = 800;

    private JsonReply() {}

    static byte[] render(String query, Reply reply, long nowMillis) {
        var bytes = new ByteArrayBuilder(TYPICAL_RESULT_BYTES * (reply.results().size() + 1));
        try (JsonGenerator json = JSON.createGenerator(bytes)) {
            json.writeStartObject();
            json.writeStringField("query", query);
            json.writeNumberField("number_of_results", reply.results().size());
            json.writeArrayFieldStart("results");
            for (MergedResult result : reply.results()) {
                write(json, result);
            }
            json.writeEndArray();
            for (String section : List.of("answers", "corrections", "infoboxes", "suggestions")) {
                json.writeFieldName(section);
                write(json, List.of());
            }
            json.writeArrayFieldStart("unresponsive_engines");
            for (Outcome outcome : reply.outcomes()) {
                if (outcome instanceof Outcome.Unanswered unanswered) {
                    write(json, List.of(unanswered.resource(), unanswered.reason()));
                }
            }
            json.writeEndArray();
            json.writeArrayFieldStart("resources");
            for (Outcome outcome : reply.outcomes()) {
                write(json, outcome, nowMillis);
            }
            json.writeEndArray();
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    private static void write(JsonGenerator json, MergedResult merged) throws IOException {
        Result result = merged.result();
        UrlParts url = UrlParts.of(result.url());
        json.writeStartObject();
        json.writeStringField("url", result.url());
        json.writeStringField("title", result.title());
        json.writeStringField("content", result.content());
        json.writeStringField("engine", merged.resources().get(0));
        json.writeFieldName("engines");
        write(json, merged.resources());
        json.writeArrayFieldStart("positions");
        for (int position : merged.positions()) {
            json.writeNumber(position);
        }
        json.writeEndArray();
        json.writeNumberField("score", merged.score());
        json.writeStringField("category", "general");
        json.writeStringField("template", "default.html");
        json.writeFieldName("parsed_url");
        write(json, List.of(url.scheme(), url.authority(), url.path(), "", url.query(), url.fragment()));
        json.writeStringField("img_src", "");
        json.writeStringField("thumbnail", result.thumbnail());
        json.writeStringField("publishedDate", result.published().isEmpty() ? null : result.published());
        json.writeEndObject();
    }

    private static void write(JsonGenerator json, Outcome outcome, long nowMillis) throws IOException {
        long ageMillis = outcome instanceof Outcome.Answered answered && outcome.status() == Outcome.Status.HIT
                ? Math.max(0, nowMillis - answered.entry().storedAtMillis())
                : 0;
        json.writeStartObject();
        json.writeStringField("name", outcome.resource());
        json.writeStringField("status", outcome.status().label());
        json.writeNumberField("took_ms", outcome.took().toMillis());
        json.writeNumberField("age_s", ageMillis / 1_000);
        json.writeEndObject();
    }

    private static void write(JsonGenerator json, List<String> strings) throws IOException {
        json.writeStartArray();
        for (String string : strings) {
            json.writeString(string);
        }
        json.writeEndArray();
    }
}
