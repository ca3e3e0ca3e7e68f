package io.longpole.input.settings;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * How to ask a resource and read its answer.
 *
 * @param url a template over {@link Placeholder}s; it may hold a secret
 * @param projection what {@code {fields}} stands for
 * @param parameters those that reach the resource, in any of their spellings
 * @param filters the names of the filters that its templates declare, without {@code filter.}
 */
public record ResourceApi(
        Template url,
        RequestForm request,
        ReplyForm reply,
        List<String> projection,
        Access access,
        Set<Parameter> parameters,
        Set<String> filters) {
    /** What a search can pass on to a resource, besides the declared filters. */
    public enum Parameter {
        QUERY,
        PAGE,
        LANGUAGE,
        SAFESEARCH,
        TIME_RANGE,
        INCLUDE_DOMAINS,
        EXCLUDE_DOMAINS,
        AFTER,
        BEFORE,
        COUNTRY,
        CATEGORIES;

        private final String placeholder = name().toLowerCase(Locale.ROOT);

        /** Its name between the braces of a template. */
        public String placeholder() {
            return placeholder;
        }
    }

    /** What a resource can say about a result. Those after the first five are details, which most results lack. */
    public enum Field {
        URL,
        TITLE,
        CONTENT,
        THUMBNAIL,
        PUBLISHED,
        /** The page's whole text. */
        TEXT,
        /** Results with the same one are duplicates. */
        DOI,
        // The rest have the names and meanings that SearXNG gives them.
        TEMPLATE,
        CATEGORY,
        IMG_SRC,
        THUMBNAIL_SRC,
        IFRAME_SRC,
        AUDIO_SRC,
        RESOLUTION,
        IMG_FORMAT,
        FILESIZE,
        SOURCE,
        AUTHOR,
        LENGTH,
        VIEWS,
        METADATA;

        private final String key = name().toLowerCase(Locale.ROOT);

        /** Its name in the settings, and for a detail also in a reply. */
        public String key() {
            return key;
        }

        public boolean isDetail() {
            return compareTo(PUBLISHED) > 0;
        }
    }

    public ResourceApi(Template url, RequestForm request, ReplyForm reply, List<String> projection, Access access) {
        this(
                url,
                request,
                reply,
                projection,
                access,
                Placeholder.in(Stream.concat(Stream.of(url), request.templates()))
                        .flatMap(placeholder -> placeholder.parameters().stream())
                        .collect(Collectors.toUnmodifiableSet()),
                request.templates()
                        .flatMap(template -> template.placeholders().stream())
                        .filter(key -> key.startsWith(Placeholder.FILTER_PREFIX))
                        .map(key -> key.substring(Placeholder.FILTER_PREFIX.length()))
                        .collect(Collectors.toUnmodifiableSet()));
    }

    ResourceApi with(RequestForm other) {
        return new ResourceApi(url, other, reply, projection, access);
    }

    public boolean takes(Parameter parameter) {
        return parameters.contains(parameter);
    }

    /** Whether it can be told of a time range, if only as the day on which that starts. */
    public boolean limitsAge() {
        return takes(Parameter.TIME_RANGE) || takes(Parameter.AFTER);
    }

    /** The same for one range, for which its table of words may have none. */
    public boolean limitsAgeTo(String range) {
        Map<String, String> words = request.values().get(Parameter.TIME_RANGE.placeholder());
        boolean isSent = takes(Parameter.TIME_RANGE)
                ? words == null || !words.getOrDefault(range, "").isEmpty()
                : takes(Parameter.AFTER);
        return isSent && RequestForm.TIME_RANGES.contains(range);
    }

    /** The last page that the resource can be asked for. */
    public int lastPage() {
        return takes(Parameter.PAGE) ? request.maxPage() : 1;
    }
}
