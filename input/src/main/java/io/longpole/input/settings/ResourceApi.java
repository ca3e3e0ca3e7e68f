package io.longpole.input.settings;

import java.util.Collections;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;

/**
 * How to ask a resource and read its answer.
 *
 * @param url a template over {@link Parameter}s; it may hold a secret
 * @param results a JSON Pointer to the array of results
 * @param fields templates over one result, whose placeholders are JSON Pointers
 */
public record ResourceApi(Template url, String results, Map<Field, Template> fields) {
    public ResourceApi {
        fields = Collections.unmodifiableMap(new EnumMap<>(fields));
    }

    /** What a search can pass on to a resource. */
    public enum Parameter {
        QUERY,
        PAGE,
        LANGUAGE,
        SAFESEARCH,
        TIME_RANGE;

        /** Its name between the braces of a template. */
        public String placeholder() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What a resource can say about a result. */
    public enum Field {
        URL,
        TITLE,
        CONTENT,
        THUMBNAIL,
        PUBLISHED;

        /** Its name in the settings. */
        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Whether the parameter reaches the resource. */
    public boolean takes(Parameter parameter) {
        return url.placeholders().contains(parameter.placeholder());
    }
}
