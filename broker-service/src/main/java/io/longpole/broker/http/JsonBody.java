package io.longpole.broker.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.longpole.input.BadInputException;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Optional;

/** Reads a request's body as JSON, whatever type it claims to be. */
public final class JsonBody {
    private static final int MAX_DEPTH = 32;

    /** A body that is no JSON at all, which JSON-RPC has a code of its own for. */
    public static final String INVALID = "the body must be valid JSON, nested at most " + MAX_DEPTH + " deep";

    private static final JsonMapper JSON = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .maxNumberLength(40)
                            .build())
                    // The factory would keep the names that any client has sent.
                    .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS, DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private JsonBody() {}

    static JsonNode parse(Buffer body) {
        return read(body).orElseThrow(() -> new BadInputException(INVALID));
    }

    /** Empty if the body has no such text. */
    static String memberOf(Buffer body, String name) {
        return read(body).map(json -> json.path(name).asText("")).orElse("");
    }

    private static Optional<JsonNode> read(Buffer body) {
        try {
            String text =
                    UTF_8.newDecoder().decode(ByteBuffer.wrap(body.getBytes())).toString();
            return Optional.of(JSON.readTree(text.startsWith("\uFEFF") ? text.substring(1) : text))
                    .filter(json -> !json.isMissingNode());
        } catch (IOException | NumberFormatException e) {
            return Optional.empty();
        }
    }
}
