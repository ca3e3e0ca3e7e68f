package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceApi.Field;
import io.longpole.input.settings.Template;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns a resource's JSON into results. Whatever could be a fault in disguise is a failure, never "no results". */
final class ResultMapper {
    private static final int MAX_DEPTH = 100;
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset=\"?([\\w.:-]+)");
    private static final ObjectMapper JSON = new ObjectMapper(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .build())
                    .build())
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            // A price of 19.90 is shown as it was written.
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false);

    private final ResourceApi api;

    ResultMapper(ResourceApi api) {
        this.api = api;
    }

    List<Result> map(HttpConnector.Reply reply) {
        JsonNode items = parse(reply).at(api.results());
        // A null under the right name is how Go and others write an empty list.
        if (!items.isArray() && (!items.isNull() || api.results().isEmpty())) {
            throw new CallException(
                    "the reply has no array at " + (api.results().isEmpty() ? "/" : api.results()));
        }
        var results = new ArrayList<Result>(items.size());
        for (JsonNode item : items) {
            url(item, Field.URL)
                    .ifPresent(url -> results.add(new Result(
                            url,
                            text(item, Field.TITLE),
                            text(item, Field.CONTENT),
                            url(item, Field.THUMBNAIL).orElse(""),
                            text(item, Field.PUBLISHED))));
        }
        if (results.isEmpty() && !items.isEmpty()) {
            throw new CallException("fields.url gives no http or https URL for any result");
        }
        return results;
    }

    private static JsonNode parse(HttpConnector.Reply reply) {
        byte[] body = reply.body().getBytes();
        Matcher declared = CHARSET.matcher(Objects.requireNonNullElse(reply.contentType(), ""));
        try {
            Charset charset = declared.find() ? Charset.forName(declared.group(1)) : UTF_8;
            return charset.equals(UTF_8) ? JSON.readTree(body) : JSON.readTree(new String(body, charset));
        } catch (StreamConstraintsException e) {
            throw new CallException("the reply is nested too deep, or has too long a name or number");
        } catch (IOException e) {
            throw new CallException("the reply is not valid JSON");
        } catch (IllegalArgumentException e) {
            throw new CallException("the reply has an unknown charset");
        }
    }

    private String text(JsonNode item, Field field) {
        Template template = api.fields().get(field);
        return template == null
                ? ""
                : template.fill((pointer, before) -> textOf(item.at(pointer))).strip();
    }

    /** Empty if a part is missing, since what is left would be the same wrong link for every result. */
    private Optional<String> url(JsonNode item, Field field) {
        Template template = api.fields().get(field);
        if (template == null
                || template.placeholders().stream()
                        .anyMatch(pointer -> textOf(first(item.at(pointer))).isBlank())) {
            return Optional.empty();
        }
        return Urls.webLink(template.fill((pointer, before) -> {
            String value = textOf(first(item.at(pointer)));
            return before.toString().contains("?") ? Urls.encodeComponent(value) : value;
        }));
    }

    private static JsonNode first(JsonNode value) {
        return value.isArray() ? value.path(0) : value;
    }

    private static String textOf(JsonNode value) {
        if (value.isArray()) {
            return value.valueStream().map(ResultMapper::textOf).collect(joining(" "));
        }
        // The round trip replaces half a surrogate pair, left where a resource cut a snippet, which clients reject.
        return value.isValueNode() && !value.isNull()
                ? new String(value.asText().getBytes(UTF_8), UTF_8)
                : "";
    }
}
