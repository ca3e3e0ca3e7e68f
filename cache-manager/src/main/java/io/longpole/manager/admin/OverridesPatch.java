package io.longpole.manager.admin;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.Values;
import io.longpole.store.AdminOverrides;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.DecodeException;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;
import java.util.EnumMap;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Reads the body of a {@code PATCH}: a JSON merge patch, in which null hands a field back to the settings. */
final class OverridesPatch {
    private static final String WANTED = "the body must be a JSON object with policy, capacity or both";

    private OverridesPatch() {}

    static Map<AdminOverrides.Field, String> parse(byte[] body, CacheSettings settings) {
        JsonObject patch = objectIn(body);
        var changes = new EnumMap<AdminOverrides.Field, String>(AdminOverrides.Field.class);
        for (String name : patch.fieldNames()) {
            switch (name) {
                case "policy" ->
                    changes.put(AdminOverrides.Field.POLICY, value(patch, name, settings.policies()::check));
                case "capacity" ->
                    changes.put(
                            AdminOverrides.Field.CAPACITY,
                            value(patch, name, text -> Values.capacity(text).toString()));
                default -> throw new BadInputException(WANTED + ", and nothing else");
            }
        }
        return changes;
    }

    private static JsonObject objectIn(byte[] body) {
        try {
            if (Json.decodeValue(Buffer.buffer(body)) instanceof JsonObject object && !object.isEmpty()) {
                return object;
            }
            throw new BadInputException(WANTED);
        } catch (DecodeException e) {
            throw new BadInputException(WANTED, e);
        }
    }

    private static String value(JsonObject patch, String name, UnaryOperator<String> check) {
        Object value = patch.getValue(name);
        try {
            return value == null ? "" : check.apply(value.toString().strip());
        } catch (IllegalArgumentException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
    }
}
