package io.longpole.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/** A normalised query together with everything else that reaches a resource. */
public final class QueryKey {
    private final String description;
    private final QueryId id;
    private final Map<String, String> parameters;

    /** The parameters leave out those at their default, so that a parameter added later changes no stored key. */
    public QueryKey(String text, Map<String, String> parameters) {
        var form = new StringBuilder("q=").append(URLEncoder.encode(text, UTF_8));
        this.parameters = parameters.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(parameters));
        this.parameters.forEach(
                (name, value) -> form.append('&').append(name).append('=').append(URLEncoder.encode(value, UTF_8)));
        this.description = form.toString();
        this.id = QueryId.of(text, description);
    }

    /** Sorted by name. */
    public Map<String, String> parameters() {
        return parameters;
    }

    public QueryId id() {
        return id;
    }

    /** The key as the query string that asks for it. */
    public String description() {
        return description;
    }
}
