package io.longpole.input.settings;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How to ask a resource and read its answer.
 *
 * @param url a template over {@link Placeholder}s; it may hold a secret
 * @param projection what {@code {fields}} stands for
 */
public record ResourceApi(Template url, RequestForm request, ReplyForm reply, List<String> projection, Access access) {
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

    /** Whether the parameter reaches the resource, in any of its spellings. */
    public boolean takes(Parameter parameter) {
        return Placeholder.in(Stream.concat(Stream.of(url), request.templates()))
                .anyMatch(placeholder -> placeholder.parameter().equals(Optional.of(parameter)));
    }

    /** The last page that the resource can be asked for. */
    public int lastPage() {
        return takes(Parameter.PAGE) ? request.maxPage() : 1;
    }
}
