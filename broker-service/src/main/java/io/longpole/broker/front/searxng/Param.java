package io.longpole.broker.front.searxng;

import io.longpole.service.Form;
import java.util.Locale;
import java.util.Optional;

/** The parameters of a search. Any other but {@code category_NAME} and {@code filter.NAME} is ignored, as it is by SearXNG. */
enum Param {
    Q,
    FORMAT,
    PAGENO,
    LANGUAGE,
    SAFESEARCH,
    TIME_RANGE,
    ENGINES,
    CATEGORIES,
    TIMEOUT_LIMIT,
    ROUTE,
    COUNT,
    INCLUDE_DOMAINS,
    EXCLUDE_DOMAINS,
    AFTER,
    BEFORE,
    COUNTRY;

    private static final int MAX_KEYWORD_LENGTH = 16;

    final String key = name().toLowerCase(Locale.ROOT);

    /** The first value that says something. Commas around it are left over from a list of one. */
    Optional<String> valueIn(Form form) {
        return form.firstNonEmpty(key, value -> {
            String bare = trim(value);
            return isNull(bare) ? "" : bare;
        });
    }

    /** The same in lower case, for a parameter whose values are keywords. */
    Optional<String> keywordIn(Form form) {
        // Lowering some letters takes time by the square of the text's length.
        return valueIn(form).map(value -> value.length() > MAX_KEYWORD_LENGTH ? value : value.toLowerCase(Locale.ROOT));
    }

    /** Whether this is how a client's programming language prints a variable that has no value. */
    static boolean isNull(String value) {
        return value.equalsIgnoreCase("none") || value.equalsIgnoreCase("null") || value.equalsIgnoreCase("undefined");
    }

    private static String trim(String value) {
        int start = 0;
        int end = value.length();
        while (start < end && isPadding(value.charAt(start))) {
            start++;
        }
        while (start < end && isPadding(value.charAt(end - 1))) {
            end--;
        }
        return value.substring(start, end);
    }

    private static boolean isPadding(char c) {
        return c == ',' || Character.isWhitespace(c);
    }
}
