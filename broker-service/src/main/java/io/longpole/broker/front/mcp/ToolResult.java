package io.longpole.broker.front.mcp;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.broker.connector.Texts;
import io.longpole.broker.front.NoAnswer;
import io.longpole.broker.front.ResultTexts;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.upstream.Result;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the tool gives a model: compact text, and the same as structured content. */
final class ToolResult {
    static final int MAX_TEXT_LENGTH = 12_000;

    /** The excerpts share this much, so that many results still fit. */
    private static final int EXCERPTS_LENGTH = 7_000;

    private static final int MAX_EXCERPT = 700;
    private static final int MAX_LINE = 300;
    private static final int MAX_NOTES = 8;
    private static final Pattern SPACE = Pattern.compile("[\\s\\p{Cc}\\p{Zl}\\p{Zp}]++");

    private ToolResult() {}

    static ObjectNode error(String message) {
        return withText(line(message, MAX_TEXT_LENGTH)).put("isError", true);
    }

    static ObjectNode of(SearchResponse reply) {
        Optional<NoAnswer> failure = NoAnswer.in(reply);
        if (failure.isPresent()) {
            return error("The search failed, which says nothing about whether there are results: "
                    + failure.get().message());
        }
        ObjectNode structured = JsonNodeFactory.instance.objectNode();
        ArrayNode results = structured.putArray("results");
        var text = new StringBuilder();
        addNotes(reply.answerTexts().stream(), "answers", "Answer: ", structured, text);
        addNotes(ResultTexts.warningsOf(reply).stream(), "warnings", "Warning: ", structured, text);
        int excerpt = Math.min(
                MAX_EXCERPT, EXCERPTS_LENGTH / Math.max(1, reply.results().size()));
        int unshown = 0;
        for (MergedResult merged : reply.results()) {
            ObjectNode result = jsonOf(merged, excerpt);
            String entry = textOf(results.add(result).size(), result);
            if (unshown == 0 && text.length() + entry.length() <= MAX_TEXT_LENGTH - MAX_LINE) {
                text.append(entry);
            } else {
                unshown++;
            }
        }
        if (unshown > 0) {
            text.append("\n")
                    .append(unshown)
                    .append(" more did not fit here. Ask for a smaller count, and further pages.");
        }
        if (results.isEmpty()) {
            boolean hadSome = reply.answered().stream()
                    .anyMatch(answer -> !answer.results().isEmpty());
            text.append(
                    hadSome
                            ? "No results on this page passed the filters or were new. The next page may have some."
                            : "No results.");
        }
        return withText(text.toString().strip()).put("isError", false).set("structuredContent", structured);
    }

    private static void addNotes(
            Stream<String> notes, String name, String label, ObjectNode structured, StringBuilder text) {
        notes.limit(MAX_NOTES).map(note -> line(note, MAX_LINE)).forEach(note -> {
            structured.withArrayProperty(name).add(note);
            text.append(label).append(note).append('\n');
        });
    }

    private static ObjectNode jsonOf(MergedResult merged, int excerpt) {
        Result result = merged.result();
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("title", line(ResultTexts.titleOf(result), MAX_LINE))
                .put("url", result.url())
                .put("content", line(result.content(), excerpt));
        if (!result.published().isEmpty()) {
            json.put("published", ResultTexts.dayOf(result));
        }
        merged.resources().forEach(json.putArray("engines")::add);
        if (!result.details().extra().isEmpty()) {
            json.putObject("extra").setAll(result.details().extra());
        }
        return json;
    }

    private static String textOf(int number, ObjectNode result) {
        String published =
                result.has("published") ? " (" + result.path("published").asText() + ")" : "";
        String extra = result.has("extra") ? line(result.path("extra").toString(), MAX_LINE) : "";
        return Stream.of(result.path("url").asText(), result.path("content").asText(), extra)
                .filter(part -> !part.isEmpty())
                .collect(joining(
                        "\n   ", "\n" + number + ". " + result.path("title").asText() + published + "\n   ", "\n"));
    }

    /** A resource's text gets no line of its own, on which it could pass for another result or a warning. */
    private static String line(String text, int maxLength) {
        return Texts.cut(SPACE.matcher(text).replaceAll(" ").strip(), maxLength);
    }

    private static ObjectNode withText(String text) {
        ObjectNode result = JsonNodeFactory.instance.objectNode();
        result.putArray("content").addObject().put("type", "text").put("text", text);
        return result;
    }
}
