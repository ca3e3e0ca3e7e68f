package io.longpole.broker.api;

import io.longpole.store.service.Form;
import java.util.Locale;
import java.util.Optional;

/** The parameters of a search. Any other is ignored, as it is by SearXNG. */
enum Param {
    Q,
    FORMAT,
    PAGENO,
    LANGUAGE,
    SAFESEARCH,
    TIME_RANGE,
    ENGINES,
    CATEGORIES,
    TIMEOUT_LIMIT;

    final String key = name().toLowerCase(Locale.ROOT);

    /** Clients send what they have no value for as an empty string, or as Python's None. */
    Optional<String> valueIn(Form form) {
        return form.get(key).map(String::strip).filter(value -> !value.isEmpty() && !value.equals("None"));
    }
}
