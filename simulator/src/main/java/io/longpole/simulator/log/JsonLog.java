package io.longpole.simulator.log;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import io.longpole.input.text.Line;
import io.longpole.input.text.TextFile;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/** Reads JSON Lines with any keys. */
final class JsonLog {
    private static final int MAX_KEYS = 1_000;
    private static final ObjectMapper JSON = JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_TRAILING_COMMA, JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private JsonLog() {}

    static Optional<JsonNode> parse(String line) {
        try {
            return Optional.of(JSON.readTree(line)).filter(JsonNode::isObject);
        } catch (JsonProcessingException e) {
            return Optional.empty();
        }
    }

    /** Hands over each object, and skips the lines that are none, such as one torn by a crash. */
    static void forEachObject(TextFile file, LogBuilder log, BiConsumer<Line, JsonNode> action) {
        for (Line line = file.next(); line != null; line = file.next()) {
            Optional<JsonNode> object = parse(line.text());
            if (object.isPresent()) {
                action.accept(line, object.get());
            } else if (!line.text().isBlank()) {
                log.skip(line, "not a whole JSON object");
            }
        }
    }

    static QueryLog read(TextFile file, List<String> firstLines, LogOptions options, LogBuilder log) {
        List<JsonNode> sample = firstLines.stream()
                .map(JsonLog::parse)
                .flatMap(Optional::stream)
                .filter(object -> !isBulkAction(object))
                .toList();
        if (sample.isEmpty()) {
            throw file.fault("not one JSON object a line; convert it, for instance with jq -c '.[]'");
        }
        Map<String, JsonPointer> leaves = new LinkedHashMap<>();
        sample.forEach(object -> collectLeaves(object, "", JsonPointer.empty(), leaves));
        List<JsonPointer> pointers = List.copyOf(leaves.values());
        var fields = new Fields(
                file,
                List.copyOf(leaves.keySet()),
                sample.stream()
                        .map(object -> pointers.stream()
                                .map(key -> textAt(object, key))
                                .toList())
                        .toList());
        List<Integer> time = fields.time(options);
        Summaries.check(file, fields, time, options, log);
        int query = fields.query(options, time);
        var kinds = new RowKinds(fields);
        boolean isUbi = fields.first((name, cells) -> name.equals("queryid")).isPresent()
                && fields.first((name, cells) -> name.equals("userquery")).isPresent();
        var events = new AtomicLong();
        List<JsonPointer> timeKeys = time.stream().map(pointers::get).toList();
        if (!time.isEmpty()) {
            log.expectTimes(
                    sample.stream().map(object -> timeOf(object, timeKeys)).toList());
        }
        forEachObject(file, log, (line, object) -> {
            IntFunction<String> row = field -> textAt(object, pointers.get(field));
            if (isBulkAction(object)) {
                return;
            }
            // In User Behavior Insights, a search is a record of its own, and whatever has an action only refers to it.
            if (isUbi ? object.findValue("action_name") != null : !kinds.isSearch(row)) {
                events.incrementAndGet();
                log.fold();
            } else {
                log.add(line, timeOf(object, timeKeys), row.apply(query), kinds.parametersOf(row));
            }
        });
        kinds.report(file, log);
        if (log.isEmpty() && events.get() > 0) {
            throw file.fault(
                    "holds only events such as clicks, and no searches; export those too, as from the index ubi_queries");
        }
        return log.build(LogFormat.JSONL, fields.describe(query, time));
    }

    /** The line before each document, in the bulk format of Elasticsearch and OpenSearch. */
    private static boolean isBulkAction(JsonNode object) {
        return object.size() == 1
                && (object.path("index").isObject() || object.path("create").isObject());
    }

    private static void collectLeaves(JsonNode object, String prefix, JsonPointer at, Map<String, JsonPointer> leaves) {
        for (Map.Entry<String, JsonNode> property : object.properties()) {
            String name = prefix + property.getKey();
            if (property.getValue().isObject()) {
                collectLeaves(property.getValue(), name + ".", at.appendProperty(property.getKey()), leaves);
            } else if (property.getValue().isValueNode() && leaves.size() < MAX_KEYS) {
                leaves.putIfAbsent(name, at.appendProperty(property.getKey()));
            }
        }
    }

    private static String timeOf(JsonNode object, List<JsonPointer> keys) {
        return keys.stream().map(key -> textAt(object, key)).collect(joining(" "));
    }

    private static String textAt(JsonNode object, JsonPointer key) {
        JsonNode value = object.at(key);
        return value.isNull() ? "" : value.asText().strip();
    }
}
