package io.longpole.broker.connector;

import io.longpole.input.settings.ResourceApi.Parameter;
import java.util.Map;

/**
 * All that a resource can be told about a search.
 *
 * @param language empty for any
 * @param safeSearch 0, 1 or 2; empty if the client named none, so that the resource's own setting holds
 * @param timeRange empty for any
 * @param headers those of the client's that some resource forwards, by their names in lower case; they may be secrets
 */
public record Question(
        String query, int page, String language, String safeSearch, String timeRange, Map<String, String> headers) {
    /** The first page of a query, with no filter. */
    public static Question plain(String query) {
        return new Question(query, 1, "", "", "", Map.of());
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

    /** Leaves out the query and the headers' values, which must reach no log. */
    @Override
    public String toString() {
        return "a question for page " + page + " with the headers " + headers.keySet();
    }
}
