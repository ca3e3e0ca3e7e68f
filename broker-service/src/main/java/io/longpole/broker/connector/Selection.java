package io.longpole.broker.connector;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.input.settings.ReplyDetails;
import io.longpole.input.settings.ReplyForm;
import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceApi.Field;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a JSON reply that a mapping uses, as a tree of their names. Reading a stream of tokens, it keeps those and
 * skips the rest. What it keeps answers the mapping's pointers as the whole reply would, and its size depends on the
 * mapping, not on the reply.
 */
final class Selection {
    /** More than any ordinary field has room for, even where most of its text is markup. */
    static final int MAX_TEXT_LENGTH = 32_000;

    /** The same for a page's whole text, and for the field in which a snippet is looked for. */
    static final int MAX_LONG_TEXT_LENGTH = 250_000;

    private static final int MAX_VALUES_IN_EXTRA = 256;
    private static final int MAX_VALUES_IN_LIST = 4_000;
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** Stands where values were skipped in an object or array that was to be kept whole. */
    private static final JsonNode CUT = NODES.pojoNode("");

    private static final Selection VALUE = new Selection();

    static {
        VALUE.add("");
    }

    private final Map<String, Selection> children = new HashMap<>();

    /** Whether a pointer ends here, so that an array's text is wanted and not just some of its elements. */
    private boolean isValue;

    private int elementsNamed;
    private int maxTextLength = MAX_TEXT_LENGTH;

    /** If not 0, all that lies below is kept, up to so many values. */
    private int wholeValues;

    /** If set, an object here is read as an array of its first members, each with this selection. */
    private @Nullable Selection eachMember;

    /** How many more values may be kept of an object or array that is kept whole. */
    private static final class Allowance {
        int left;

        Allowance(int left) {
            this.left = left;
        }
    }

    private Selection() {}

    /** Also keeps the values at some more pointers. It may then be read from any thread. */
    static Selection of(ReplyForm form, List<String> morePointers) {
        var root = new Selection();
        Stream.of(form.conditionPointers(), morePointers.stream(), form.details().total().stream())
                .flatMap(Function.identity())
                .forEach(root::add);
        form.details().lists().values().forEach(pointer -> root.add(pointer).wholeValues = MAX_VALUES_IN_LIST);
        var result = new Selection();
        result.addResultOf(form);
        form.resultArrays().forEach(pointer -> {
            Selection array = root.descend(JsonPointer.compile(pointer));
            array.elementsNamed = Math.max(array.elementsNamed, RequestForm.MAX_PAGE_SIZE);
            for (int i = 0; i < RequestForm.MAX_PAGE_SIZE; i++) {
                // Only a result that a condition looks into needs a selection of its own.
                Selection tested = array.children.putIfAbsent(Integer.toString(i), result);
                if (tested != null) {
                    tested.addResultOf(form);
                }
            }
        });
        form.details()
                .highlights()
                .ifPresent(pointer -> root.descend(JsonPointer.compile(pointer)).eachMember =
                        result.children.get(ReplyDetails.HIGHLIGHT));
        return root;
    }

    private void addResultOf(ReplyForm form) {
        form.resultPointers().forEach(this::add);
        ReplyForm.pointersIn(form.details().extra().values().stream())
                .forEach(pointer -> add(pointer).wholeValues = MAX_VALUES_IN_EXTRA);
        form.fields().forEach((field, template) -> {
            if (field == Field.CONTENT && form.details().isContentInverted()) {
                ReplyForm.pointersIn(Stream.of(template))
                        .forEach(pointer -> add(pointer).wholeValues = MAX_VALUES_IN_LIST);
            }
            if (field == Field.TEXT || (field == Field.CONTENT && form.details().isSnippet())) {
                ReplyForm.pointersIn(Stream.of(template))
                        .forEach(pointer -> add(pointer).maxTextLength = MAX_LONG_TEXT_LENGTH);
            }
        });
    }

    private Selection add(String pointer) {
        Selection end = descend(JsonPointer.compile(pointer));
        end.isValue = true;
        end.elementsNamed = Math.max(end.elementsNamed, 1);
        return end;
    }

    private Selection descend(JsonPointer pointer) {
        if (pointer.matches()) {
            return this;
        }
        elementsNamed = Math.max(elementsNamed, pointer.getMatchingIndex() + 1);
        return children.computeIfAbsent(pointer.getMatchingProperty(), name -> new Selection())
                .descend(pointer.tail());
    }

    /** Whether a value that was to be kept whole had too much in it. */
    static boolean isCut(JsonNode value) {
        return value.isPojo() || value.valueStream().anyMatch(Selection::isCut);
    }

    /** Reads the value that starts at the parser's token. */
    JsonNode read(JsonParser parser) throws IOException {
        return read(parser, null);
    }

    private JsonNode read(JsonParser parser, @Nullable Allowance outer) throws IOException {
        Allowance whole = wholeValues > 0 ? new Allowance(wholeValues) : outer;
        return switch (parser.currentToken()) {
            case START_OBJECT -> eachMember == null ? readObject(parser, whole) : readMembers(parser, eachMember);
            case START_ARRAY -> readArray(parser, whole);
            case VALUE_STRING -> NODES.textNode(textOf(parser));
            // A price of 19.90 is shown as it was written.
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> DecimalNode.valueOf(parser.getDecimalValue());
            case VALUE_TRUE, VALUE_FALSE -> NODES.booleanNode(parser.getBooleanValue());
            default -> NODES.nullNode();
        };
    }

    private JsonNode readObject(JsonParser parser, @Nullable Allowance whole) throws IOException {
        ObjectNode object = NODES.objectNode();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            String name = parser.currentName();
            Selection child = children.get(name);
            parser.nextToken();
            if (child != null || (whole != null && whole.left-- > 0)) {
                object.set(name, Objects.requireNonNullElse(child, VALUE).read(parser, whole));
            } else {
                parser.skipChildren();
                if (whole != null) {
                    object.set("", CUT);
                } else if (isValue && object.isEmpty()) {
                    // A condition asks whether the object has any member.
                    object.putNull("");
                }
            }
        }
        return object;
    }

    private static JsonNode readMembers(JsonParser parser, Selection each) throws IOException {
        ArrayNode array = NODES.arrayNode();
        while (parser.nextToken() == JsonToken.FIELD_NAME) {
            parser.nextToken();
            if (array.size() < RequestForm.MAX_PAGE_SIZE) {
                array.add(each.read(parser));
            } else {
                parser.skipChildren();
            }
        }
        return array;
    }

    /** The elements past those that a pointer names become one text, as a field would join them. */
    private JsonNode readArray(JsonParser parser, @Nullable Allowance whole) throws IOException {
        ArrayNode array = NODES.arrayNode();
        var rest = new StringBuilder();
        boolean isCut = false;
        while (parser.nextToken() != JsonToken.END_ARRAY) {
            if (array.size() < elementsNamed || (whole != null && whole.left-- > 0)) {
                array.add(children.getOrDefault(Integer.toString(array.size()), VALUE)
                        .read(parser, whole));
                continue;
            }
            isCut = whole != null;
            if (isValue && rest.length() < maxTextLength) {
                rest.append(' ').append(ResultMapper.textOf(VALUE.read(parser)));
            } else {
                parser.skipChildren();
            }
        }
        if (isCut) {
            array.add(CUT);
        }
        return rest.isEmpty() ? array : array.add(rest.substring(1));
    }

    private String textOf(JsonParser parser) throws IOException {
        String text = parser.getText();
        return text.length() > maxTextLength ? text.substring(0, maxTextLength) : text;
    }
}
