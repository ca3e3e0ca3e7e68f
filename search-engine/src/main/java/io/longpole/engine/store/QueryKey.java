package io.longpole.engine.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLEncoder;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A normalised query together with everything else that reaches a resource. Thread-safe. */
public final class QueryKey {
    private final String text;
    private final Map<String, String> parameters;

    /** Hashed on first use, which a hit in the reply cache mostly does without. */
    private volatile @Nullable QueryId id;

    /** The parameters leave out those at their default, so that a parameter added later changes no stored key. */
    public QueryKey(String text, Map<String, String> parameters) {
        this.text = text;
        this.parameters = parameters.isEmpty() ? Map.of() : Collections.unmodifiableMap(new TreeMap<>(parameters));
    }

    /** Sorted by name. */
    public Map<String, String> parameters() {
        return parameters;
    }

    public QueryId id() {
        QueryId known = id;
        if (known == null) {
            known = QueryId.of(text, description());
            id = known;
        }
        return known;
    }

    /** The key as the query string that asks for it. */
    public String description() {
        var form = new StringBuilder("q=").append(URLEncoder.encode(text, UTF_8));
        parameters.forEach(
                (name, value) -> form.append('&').append(name).append('=').append(URLEncoder.encode(value, UTF_8)));
        return form.toString();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof QueryKey key && text.equals(key.text) && parameters.equals(key.parameters);
    }

    @Override
    public int hashCode() {
        return 31 * text.hashCode() + parameters.hashCode();
    }
}
