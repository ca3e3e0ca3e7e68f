package io.longpole.broker.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.longpole.engine.upstream.Result;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

/**
 * Reads the encoding that earlier brokers write: a JSON array with, for each result, an array of its fields as strings,
 * and then its checksum.
 */
final class JsonBodies {
    private static final JsonFactory JSON = new JsonFactory();
    private static final int FIELDS = 5;
    private static final int CHECKSUM_LENGTH = 8;

    private JsonBodies() {}

    /** Empty if the body is damaged. */
    static Optional<List<Result>> read(byte[] body) {
        try (JsonParser json = JSON.createParser(body)) {
            if (!isIntact(body) || json.nextToken() != JsonToken.START_ARRAY) {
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

    /** A body may end with its array, and then has no checksum to fail. */
    private static boolean isIntact(byte[] body) {
        int end = body.length - CHECKSUM_LENGTH;
        return body[body.length - 1] == ']'
                || (end > 0
                        && HexFormat.of()
                                .toHexDigits(ResultCodec.checksum(body, end))
                                .equals(new String(body, end, CHECKSUM_LENGTH, UTF_8)));
    }
}
