package io.longpole.broker.connector;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.StringJoiner;
import java.util.TreeMap;

/** A text as OpenAlex gives an abstract: each word, with the positions at which it stands. */
final class InvertedIndex {
    private InvertedIndex() {}

    static String textOf(JsonNode index) {
        var words = new TreeMap<Integer, String>();
        index.forEachEntry((word, positions) -> positions
                .valueStream()
                .filter(JsonNode::isNumber)
                .forEach(position -> words.put(position.asInt(), word)));
        // One long word at many positions would otherwise make a text far larger than the reply.
        var text = new StringJoiner(" ");
        words.values().stream()
                .takeWhile(word -> text.length() <= Selection.MAX_TEXT_LENGTH)
                .forEach(text::add);
        return text.toString();
    }
}
