package io.longpole.broker.connector;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.input.settings.ReplyForm;
import io.longpole.input.settings.RequestForm;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The parts of a JSON reply that a mapping uses, as a tree of their names. Reading a stream of tokens, it keeps those and
 * skips the rest. What it keeps answers the mapping's pointers as the whole reply would, and its size depends on the
 * mapping, not on the reply.
 */
final class Selection {
    /** More than any field has room for, even where most of its text is markup. */
    static final int MAX_TEXT_LENGTH = 32_000;

    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Selection VALUE = new Selection();

    static {
        VALUE.add(JsonPointer.empty());
    }

    private final Map<String, Selection> children = new HashMap<>();

    /** Whether a pointer ends here, so that an array's text is wanted and not just some of its elements. */
    private boolean isValue;

    private int elementsNamed;

    private Selection() {}

    /** Also keeps the values at some more pointers. It may then be read from any thread. */
    static Selection of(ReplyForm form, List<String> morePointers) {
        var root = new Selection();
        Stream.concat(form.conditionPointers(), morePointers.stream())
                .forEach(pointer -> root.add(JsonPointer.compile(pointer)));
        var result = new Selection();
        form.fieldPointers().forEach(pointer -> result.add(JsonPointer.compile(pointer)));
        form.resultArrays().forEach(pointer -> {
            Selection array = root.descend(JsonPointer.compile(pointer));
            array.elementsNamed = Math.max(array.elementsNamed, RequestForm.MAX_PAGE_SIZE);
            for (int i = 0; i < RequestForm.MAX_PAGE_SIZE; i++) {
                // Only a result that a condition looks into needs a selection of its own.
                Selection tested = array.children.putIfAbsent(Integer.toString(i), result);
                if (tested != null) {
                    form.fieldPointers().forEach(field -> tested.add(JsonPointer.compile(field)));
                }
            }
        });
        return root;
    }

    private void add(JsonPointer pointer) {
        Selection end = descend(pointer);
        end.isValue = true;
        end.elementsNamed = Math.max(end.elementsNamed, 1);
    }

    private Selection descend(JsonPointer pointer) {
        if (pointer.matches()) {
            return this;
        }
        elementsNamed = Math.max(elementsNamed, pointer.getMatchingIndex() + 1);
        return children.computeIfAbsent(pointer.getMatchingProperty(), name -> new Selection())
                .descend(pointer.tail());
    }

    /** Reads the value that starts at the parser's token. */
    JsonNode read(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case START_OBJECT -> readObject(parser);
            case START_ARRAY -> readArray(parser);
            case VALUE_STRING -> NODES.textNode(textOf(parser));
            // A price of 19.90 is shown as it was written.
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> DecimalNode.valueOf(parser.getDecimalValue());
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
            default -> NODES.nullNode();
        };
    }

    private JsonNode readObject(JsonParser parser) throws IOException {
        ObjectNode object = NODES.objectNode();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            Selection child = children.get(name);
            parser.nextToken();
            if (child != null) {
                object.set(name, child.read(parser));
            } else {
                parser.skipChildren();
                if (isValue && object.isEmpty()) {
                    // A condition asks whether the object has any member.
                    object.putNull("");
                }
            }
        }
        return object;
    }

    /** The elements past those that a pointer names become one text, as a field would join them. */
    private JsonNode readArray(JsonParser parser) throws IOException {
        ArrayNode array = NODES.arrayNode();
        var rest = new StringBuilder();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            if (array.size() < elementsNamed) {
                array.add(children.getOrDefault(Integer.toString(array.size()), VALUE)
                        .read(parser));
            } else if (isValue && rest.length() < MAX_TEXT_LENGTH) {
                rest.append(' ').append(ResultMapper.textOf(VALUE.read(parser)));
            } else {
                parser.skipChildren();
            }
        }
        return rest.isEmpty() ? array : array.add(rest.substring(1));
    }

    private static String textOf(JsonParser parser) throws IOException {
        String text = parser.getText();
        return text.length() > MAX_TEXT_LENGTH ? text.substring(0, MAX_TEXT_LENGTH) : text;
    }
}
