package io.longpole.broker.resource;

import io.longpole.input.settings.JsonApi.Parameter;

/**
 * All that a resource can be told about a search.
 *
 * @param language empty for any
 * @param timeRange empty for any
 */
public record Question(String query, int page, String language, int safeSearch, String timeRange) {
    /** The first page of a query, with no filter. */
    public static Question plain(String query) {
        return new Question(query, 1, "", 0, "");
    }

    public String valueOf(Parameter parameter) {
        return switch (parameter) {
            case QUERY -> query;
            case PAGE -> Integer.toString(page);
            case LANGUAGE -> language;
            case SAFESEARCH -> Integer.toString(safeSearch);
            case TIME_RANGE -> timeRange;
        };
    }
}
