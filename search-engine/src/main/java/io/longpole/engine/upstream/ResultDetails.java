package io.longpole.engine.upstream;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.input.settings.ResourceApi.Field;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * What only some results have. Nobody may change the values.
 *
 * @param fields those that are {@linkplain Field#isDetail details}, in their order
 * @param extra the resource's own fields, in the order of its settings
 */
public record ResultDetails(Map<Field, JsonNode> fields, Map<String, JsonNode> extra) {
    public static final ResultDetails NONE = new ResultDetails(Map.of(), Map.of());

    public boolean isEmpty() {
        return fields.isEmpty() && extra.isEmpty();
    }

    /** Empty if the result lacks the field. */
    public String text(Field field) {
        JsonNode value = fields.get(field);
        return value == null ? "" : value.asText();
    }

    /** These, and whatever only the others have. */
    public ResultDetails completedBy(ResultDetails others) {
        if (isEmpty() || others.isEmpty()) {
            return isEmpty() ? others : this;
        }
        var allFields = new TreeMap<>(others.fields);
        allFields.putAll(fields);
        var allExtra = new LinkedHashMap<>(extra);
        others.extra.forEach(allExtra::putIfAbsent);
        return new ResultDetails(allFields, allExtra);
    }

    /** About the length of their JSON. */
    public int length() {
        return isEmpty() ? 0 : lengthOf(fields.values()) + lengthOf(extra.values());
    }

    static int lengthOf(Iterable<JsonNode> values) {
        int length = 0;
        for (JsonNode value : values) {
            length += 16 + (value.isTextual() ? value.textValue().length() : lengthOf(value));
        }
        return length;
    }
}
