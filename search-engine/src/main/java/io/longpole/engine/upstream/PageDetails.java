package io.longpole.engine.upstream;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.input.settings.ReplyDetails.ReplyList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/**
 * What a resource says beside its results. Nobody may change the values.
 *
 * @param total how many matches it reports
 * @param lists only those that are not empty
 */
public record PageDetails(OptionalLong total, Map<ReplyList, List<JsonNode>> lists) {
    public static final PageDetails NONE = new PageDetails(OptionalLong.empty(), Map.of());

    public List<JsonNode> list(ReplyList list) {
        return lists.getOrDefault(list, List.of());
    }

    /** Whether some of the engines behind the resource failed. */
    public boolean isPartial() {
        return lists.containsKey(ReplyList.FAILED_ENGINES);
    }

    /** About the length of their JSON. */
    public int length() {
        return lists.isEmpty()
                ? 0
                : lists.values().stream().mapToInt(ResultDetails::lengthOf).sum();
    }
}
