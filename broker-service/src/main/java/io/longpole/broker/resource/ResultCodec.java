package io.longpole.broker.resource;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * The body of a stored entry: a JSON array with, for each result, an array of its fields as strings, and then
 * its checksum. The opening bracket marks this encoding, so another can be added beside it.
 */
public final class ResultCodec {
    private static final JsonFactory JSON = new JsonFactory();
    private static final int FIELDS = 5;
    private static final int CHECKSUM_LENGTH = 8;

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
        byte[] array = bytes.toByteArray();
        return Buffer.buffer(array.length + CHECKSUM_LENGTH)
                .appendBytes(array)
                .appendString(checksum(array, array.length));
    }

    /** Empty if the body is damaged, or in an encoding of a later release. Either way it is fetched again. */
    public static Optional<List<Result>> decode(Buffer body) {
        byte[] bytes = body.getBytes();
        try (JsonParser json = JSON.createParser(bytes)) {
            if (!isIntact(bytes) || json.nextToken() != JsonToken.START_ARRAY) {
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
        return (body.length > 0 && body[body.length - 1] == ']')
                || (end > 0 && checksum(body, end).equals(new String(body, end, CHECKSUM_LENGTH, UTF_8)));
    }

    private static String checksum(byte[] bytes, int length) {
        var crc = new CRC32C();
        crc.update(bytes, 0, length);
        return HexFormat.of().toHexDigits((int) crc.getValue());
    }
}
