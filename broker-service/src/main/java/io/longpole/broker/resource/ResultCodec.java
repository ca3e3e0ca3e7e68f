package io.longpole.broker.resource;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.longpole.broker.connector.Result;
import io.vertx.core.buffer.Buffer;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The body of a stored entry: a JSON array with, for each result, an array of its fields as strings. The opening
 * bracket marks this encoding, so another can be added beside it.
 */
public final class ResultCodec {
    private static final JsonFactory JSON = new JsonFactory();
    private static final int FIELDS = 5;

    private ResultCodec() {}

    public static Buffer encode(List<Result> results) {
        var bytes = new ByteArrayOutputStream();
        try (JsonGenerator json = JSON.createGenerator(bytes)) {
            json.writeStartArray();
            for (Result result : results) {
                String[] fields = {
                    result.url(), result.title(), result.content(), result.thumbnail(), result.published()
                };
                json.writeArray(fields, 0, FIELDS);
            }
            json.writeEndArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Buffer.buffer(bytes.toByteArray());
    }

    /** Empty if the body is damaged, or in an encoding of a later release. Either way it is fetched again. */
    public static Optional<List<Result>> decode(Buffer body) {
        try (JsonParser json = JSON.createParser(body.getBytes())) {
            if (json.nextToken() != JsonToken.START_ARRAY) {
                return Optional.empty();
            }
            var results = new ArrayList<Result>();
            var fields = new ArrayList<String>(FIELDS);
            while (json.nextToken() == JsonToken.START_ARRAY) {
                fields.clear();
                while (json.nextToken() == JsonToken.VALUE_STRING) {
                    fields.add(json.getText());
                }
                if (fields.size() < FIELDS || json.currentToken() != JsonToken.END_ARRAY) {
                    return Optional.empty();
                }
                results.add(new Result(fields.get(0), fields.get(1), fields.get(2), fields.get(3), fields.get(4)));
            }
            return json.currentToken() == JsonToken.END_ARRAY ? Optional.of(results) : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
