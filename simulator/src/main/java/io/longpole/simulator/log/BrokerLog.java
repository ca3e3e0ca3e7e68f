package io.longpole.simulator.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.input.text.Line;
import io.longpole.input.text.TextFile;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Reads the broker's request log, which docs/commands.md describes. */
final class BrokerLog {
    private static final int VERSION = 1;
    private static final double MAX_FIGURE = 1e9;

    private final TextFile file;
    private final LogBuilder log;

    BrokerLog(TextFile file, LogBuilder log) {
        this.file = file;
        this.log = log;
    }

    static boolean fits(JsonNode object) {
        return object.has("v") && object.has("resources");
    }

    QueryLog read() {
        // The broker writes UTF-8, so a bad byte is a line that was torn inside a character.
        file.trustEncoding();
        log.expectTimes(List.of());
        JsonLog.forEachObject(file, log, this::add);
        return log.build(LogFormat.LONGPOLE, "fixed by the format");
    }

    private void add(Line line, JsonNode request) {
        JsonNode version = request.path("v");
        if (version.asDouble(VERSION) != VERSION) {
            throw file.fault(
                    line.number(),
                    "version " + version.asText()
                            + " of the request log needs a newer Longpole; this one reads version " + VERSION);
        }
        JsonNode resources = request.path("resources");
        if (!version.isNumber()
                || !resources.isArray()
                || !resources.valueStream().allMatch(BrokerLog::isCall)) {
            log.skip(line, "not a record of the broker");
            return;
        }
        List<Call> calls = new ArrayList<>();
        var tiers = new TreeMap<Integer, ResourceSet>();
        var quorums = new HashMap<Integer, Integer>();
        ResourceSet seen = ResourceSet.EMPTY;
        for (JsonNode call : resources) {
            int resource = log.resource(call.path("name").asText());
            if (resource >= ResourceSet.LIMIT) {
                throw file.fault(line.number(), "more than the limit of " + ResourceSet.LIMIT + " resources");
            }
            if (!seen.contains(resource)) {
                seen = seen.with(resource);
                int tier = call.path("tier").asInt();
                tiers.merge(tier, ResourceSet.of(resource), ResourceSet::union);
                quorums.put(tier, call.path("quorum").asInt());
                calls.add(new Call(
                        resource,
                        call.path("latency_ms").asDouble(),
                        call.path("fee").asDouble(),
                        call.hasNonNull("bytes")
                                ? Math.max(1, call.path("bytes").asInt())
                                : 0));
            }
        }
        String query = request.path("query").isTextual() ? request.path("query").asText() : "";
        log.addRecorded(
                line,
                request.path("time").asText(),
                query,
                parametersOf(request),
                tiers.entrySet().stream()
                        .map(tier -> tierOf(tier.getValue(), quorums.getOrDefault(tier.getKey(), 0)))
                        .toList(),
                calls);
    }

    private static Tier tierOf(ResourceSet resources, int quorum) {
        return quorum > 0 ? Tier.of(resources).withQuorum(quorum) : Tier.of(resources);
    }

    private static boolean isCall(JsonNode call) {
        return call.path("name").isTextual()
                && isFigure(call.path("latency_ms"))
                && isFigure(call.path("bytes"))
                && isFigure(call.path("fee"))
                && isFigure(call.path("tier"))
                && isFigure(call.path("quorum"));
    }

    private static boolean isFigure(JsonNode value) {
        return value.isMissingNode() || (value.isNumber() && value.asDouble() >= 0 && value.asDouble() <= MAX_FIGURE);
    }

    private static String parametersOf(JsonNode request) {
        return request.path("params")
                .propertyStream()
                .sorted(Map.Entry.comparingByKey())
                .map(parameter -> URLEncoder.encode(parameter.getKey(), UTF_8) + "="
                        + URLEncoder.encode(parameter.getValue().asText(), UTF_8))
                .collect(joining("&"));
    }
}
