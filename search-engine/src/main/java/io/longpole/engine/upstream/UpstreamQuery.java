package io.longpole.engine.upstream;

import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.ResourceSettings;
import java.util.Map;
import java.util.Optional;

/**
 * All that a resource can be told about a search.
 *
 * @param language empty for any
 * @param safeSearch 0, 1 or 2; empty if the client named none, so that the resource's own setting holds
 * @param timeRange empty for any
 * @param headers those of the client's that some resource forwards, by their names in lower case; they may be secrets
 */
public record UpstreamQuery(
        String query, int page, String language, String safeSearch, String timeRange, Map<String, String> headers) {
    /** The first page of a query, with no filter. */
    public static UpstreamQuery plain(String query) {
        return new UpstreamQuery(query, 1, "", "", "", Map.of());
    }

    public String valueOf(Parameter parameter) {
        return switch (parameter) {
            case QUERY -> query;
            case PAGE -> Integer.toString(page);
            case LANGUAGE -> language;
            case SAFESEARCH -> safeSearch;
            case TIME_RANGE -> timeRange;
        };
    }

    /** Why a resource would refuse it, where that is known without a call. */
    public Optional<String> objectionOf(ResourceSettings resource) {
        int longest = resource.api().request().maxQueryLength();
        return query.codePointCount(0, query.length()) > longest
                ? Optional.of("the query is too long: this resource takes " + longest + " characters")
                : Optional.empty();
    }

    /** Leaves out the query and the headers' values, which must reach no log. */
    @Override
    public String toString() {
        return "a query for page " + page + " with the headers " + headers.keySet();
    }
}
