package io.longpole.broker.connector;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.longpole.engine.upstream.PageDetails;
import io.longpole.input.settings.ReplyDetails;
import io.longpole.input.settings.ReplyDetails.ReplyList;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what a reply says beside its results. */
record PageDetailsMapper(ReplyDetails form) {
    private static final int MAX_ITEMS = 50;

    /** Of one list's JSON. Longer texts have been cut, so an item with one does not fit either. */
    private static final int MAX_LENGTH = Selection.MAX_TEXT_LENGTH;

    private static final int MAX_REASON_LENGTH = 200;
    private static final Pattern COUNT = Pattern.compile("(\\d{1,18})(\\.0++)?");

    PageDetails map(JsonNode reply, int results) {
        var lists = new EnumMap<ReplyList, List<JsonNode>>(ReplyList.class);
        form.lists().forEach((list, pointer) -> {
            List<JsonNode> items = itemsOf(list, reply.at(pointer));
            if (!items.isEmpty()) {
                lists.put(list, items);
            }
        });
        OptionalLong total = form.total().stream()
                .map(pointer -> COUNT.matcher(reply.at(pointer).asText()))
                .filter(Matcher::matches)
                .mapToLong(count -> Long.parseLong(count.group(1)))
                // SearXNG says 0 where it does not know.
                .filter(count -> count > 0 || results == 0)
                .findFirst();
        return new PageDetails(total, lists);
    }

    /** A lone value is a list of one. */
    private static List<JsonNode> itemsOf(ReplyList list, JsonNode value) {
        var items = new ArrayList<JsonNode>();
        int length = 0;
        for (JsonNode written : value.isArray() ? value : List.of(value)) {
            if (items.size() == MAX_ITEMS || Selection.isCut(written)) {
                break;
            }
            Optional<JsonNode> item = itemOf(list, written);
            length += item.map(known -> known.toString().length()).orElse(0);
            if (length > MAX_LENGTH) {
                break;
            }
            item.ifPresent(items::add);
        }
        return items;
    }

    private static Optional<JsonNode> itemOf(ReplyList list, JsonNode written) {
        boolean hasText = written.isTextual() && !written.textValue().isBlank();
        boolean isObject = written.isObject() && !written.isEmpty();
        return switch (list) {
            case ANSWERS -> Optional.of(written).filter(answer -> hasText || isObject);
            case INFOBOXES -> Optional.of(written).filter(infobox -> isObject);
            case SUGGESTIONS, CORRECTIONS -> Optional.of(written).filter(query -> hasText);
            case FAILED_ENGINES ->
                Optional.of(hasText ? written : written.path(0))
                        .filter(JsonNode::isTextual)
                        .map(name -> JsonNodeFactory.instance
                                .arrayNode()
                                .add(Texts.cut(name.textValue(), MAX_REASON_LENGTH))
                                .add(Texts.cut(written.path(1).asText("failed"), MAX_REASON_LENGTH)));
        };
    }
}
