package io.longpole.input.settings;

import java.time.Duration;
import java.util.Optional;

/**
 * One search back end.
 *
 * @param waitLimit the {@code wait} setting: after this long the reply leaves without the resource
 * @param timeout until then its call lives on, so that a late answer is still cached
 * @param fee what one call is charged, in any one currency
 * @param mock how the mock service plays the resource, if it is of type {@code mock}
 */
public record ResourceSettings(
        String name,
        JsonApi api,
        Duration waitLimit,
        Duration timeout,
        Duration ttl,
        double fee,
        Optional<MockBehavior> mock) {

    /** Names appear in URLs, keys, lists and metric labels, so they hold nothing that would need escaping. */
    public static String checkName(String name) {
        if (!name.matches("[A-Za-z0-9][\\w.-]{0,63}")) {
            throw Values.expected("a name of up to 64 letters, digits, dots, hyphens or underscores", name);
        }
        return name;
    }
}
