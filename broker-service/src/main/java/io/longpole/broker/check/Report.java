package io.longpole.broker.check;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.broker.check.Finding.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Prints the findings. No format passes on a character with which a resource could command the terminal. */
record Report(String query, List<Finding> findings, Optional<RedisFinding> redis) {
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202a-\\u202e\\u2066-\\u2069]");
    private static final int SHOWN_CHARACTERS = 100;

    boolean hasFailure() {
        return count(Status.FAILED) > 0 || hasRedisFailed();
    }

    String toText() {
        var lines = new ArrayList<String>();
        for (Finding finding : findings) {
            lines.add(finding.name() + ": " + headline(finding));
            finding.warnings().forEach(warning -> lines.add(detail("WARNING", warning)));
            finding.first().forEach((field, value) -> lines.add(detail(field, shortened(value))));
            if (!finding.emptyFields().isEmpty()) {
                lines.add(detail("empty", String.join(", ", finding.emptyFields())));
            }
            finding.hints().forEach(hint -> lines.add(detail("hint", hint)));
            lines.add("");
        }
        redis.ifPresent(found -> lines.addAll(List.of(headline(found), "")));
        lines.add(summary());
        return lines.stream().map(Report::printable).collect(joining("\n", "", "\n"));
    }

    String toJson() {
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("query", printable(query));
        ArrayNode resources = json.putArray("resources");
        for (Finding finding : findings) {
            ObjectNode resource = resources
                    .addObject()
                    .put("name", finding.name())
                    .put("status", finding.status().label())
                    .put("results", finding.results())
                    .put("took_ms", finding.took().toMillis());
            finding.reason().ifPresent(reason -> resource.put("reason", printable(reason)));
            ObjectNode first = resource.putObject("first");
            finding.first().forEach((field, value) -> first.put(field, printable(value)));
            finding.emptyFields().forEach(resource.putArray("empty_fields")::add);
            finding.warnings().stream().map(Report::printable).forEach(resource.putArray("warnings")::add);
            finding.hints().stream().map(Report::printable).forEach(resource.putArray("hints")::add);
        }
        redis.ifPresent(found -> {
            ObjectNode store = json.putObject("redis")
                    .put("address", found.address())
                    .put("status", found.status().label());
            found.reason().ifPresent(reason -> store.put("reason", printable(reason)));
        });
        return json.toPrettyString() + "\n";
    }

    private String summary() {
        int warnings =
                findings.stream().mapToInt(finding -> finding.warnings().size()).sum();
        return String.format(
                Locale.ROOT,
                "The settings are valid. For the query \"%s\": %d ok, %d failed, %d skipped.%s%s",
                query,
                count(Status.OK),
                count(Status.FAILED),
                count(Status.SKIPPED),
                warnings == 0 ? "" : " " + warnings + (warnings == 1 ? " warning." : " warnings."),
                hasRedisFailed() ? " Redis cannot be used." : "");
    }

    private boolean hasRedisFailed() {
        return redis.flatMap(RedisFinding::reason).isPresent();
    }

    private long count(Status status) {
        return findings.stream().filter(finding -> finding.status() == status).count();
    }

    private static String headline(Finding finding) {
        String took = finding.took().toMillis() + " ms";
        return switch (finding.status()) {
            case OK -> "ok, " + finding.results() + (finding.results() == 1 ? " result in " : " results in ") + took;
            case FAILED -> "failed after " + took + ": " + finding.reason().orElseThrow();
            case SKIPPED -> "skipped: " + finding.reason().orElseThrow();
        };
    }

    private static String headline(RedisFinding redis) {
        return "Redis: " + redis.reason().map("failed: "::concat).orElse("ok, at " + redis.address());
    }

    private static String detail(String label, String text) {
        return "  %-10s %s".formatted(label, text);
    }

    private static String shortened(String text) {
        return text.codePointCount(0, text.length()) <= SHOWN_CHARACTERS
                ? text
                : text.substring(0, text.offsetByCodePoints(0, SHOWN_CHARACTERS)) + "…";
    }

    private static String printable(String text) {
        return CONTROL.matcher(text).replaceAll(" ");
    }
}
