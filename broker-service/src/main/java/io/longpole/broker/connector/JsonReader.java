package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.longpole.engine.upstream.CallException;
import java.io.IOException;
import java.nio.charset.Charset;

/** Reads a reply as JSON, whatever type it claims to be: many services send theirs as plain text. */
final class JsonReader {
    static final int MAX_DEPTH = 100;

    private static final String INVALID = "the reply is not valid JSON";
    private static final StreamReadConstraints LIMITS =
            StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).build();

    private interface Reading {
        JsonNode from(JsonParser parser) throws IOException;
    }

    private JsonReader() {}

    static JsonNode read(HttpReply reply, Selection selection) {
        return read(reply, selection::read);
    }

    /** For {@code check} alone: a whole tree can take thirty times the reply's size. */
    static JsonNode readWhole(HttpReply reply) {
        return read(reply, parser -> new ObjectMapper().readTree(parser));
    }

    private static JsonNode read(HttpReply reply, Reading reading) {
        byte[] content = reply.content();
        Charset charset = Charsets.of(content, reply.charsetLabel());
        // A factory remembers up to 6,000 member names of any length, so each reply gets one of its own.
        JsonFactory factory = JsonFactory.builder()
                .streamReadConstraints(LIMITS)
                .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                .build();
        try (JsonParser parser = charset.equals(UTF_8)
                ? factory.createParser(content)
                : factory.createParser(new String(content, charset).replaceFirst("^\uFEFF", ""))) {
            JsonNode tree = parser.nextToken() == null ? MissingNode.getInstance() : reading.from(parser);
            if (parser.nextToken() != null) {
                throw new CallException(INVALID);
            }
            return tree;
        } catch (StreamConstraintsException e) {
            throw new CallException("the reply is nested too deep, or has too long a name or number");
        } catch (IOException | NumberFormatException e) {
            throw new CallException(INVALID);
        }
    }
}
