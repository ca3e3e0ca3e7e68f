package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import java.io.IOException;
import java.nio.charset.Charset;

/** Reads a reply as JSON, whatever type it claims to be: many services send theirs as plain text. */
final class JsonReader {
    static final int MAX_DEPTH = 100;

    /** Five megabytes of empty objects would otherwise take thirty times that as a tree. */
    private static final int MAX_TOKENS = 1_000_000;

    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .maxTokenCount(MAX_TOKENS)
                            .build())
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            // A price of 19.90 is shown as it was written.
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false);

    private JsonReader() {}

    static JsonNode read(HttpReply reply) {
        byte[] content = reply.content();
        Charset charset = reply.declaredCharset().orElse(UTF_8);
        try {
            return charset.equals(UTF_8)
                    ? JSON.readTree(content)
                    : JSON.readTree(new String(content, charset).replaceFirst("^\uFEFF", ""));
        } catch (StreamConstraintsException e) {
            throw new CallException(
                    "the reply is nested too deep, or has too many values or too long a name or number");
        } catch (IOException | NumberFormatException e) {
            throw new CallException("the reply is not valid JSON");
        }
    }
}
