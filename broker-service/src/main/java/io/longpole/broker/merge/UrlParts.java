package io.longpole.broker.merge;

/** A web link cut at its delimiters, with nothing decoded. A part that the link lacks is empty. */
public record UrlParts(String scheme, String authority, String path, String query, String fragment) {
    public static UrlParts of(String url) {
        int fragment = find(url, '#', 0, url.length());
        int query = find(url, '?', 0, fragment);
        int scheme = find(url, ':', 0, query);
        int authority = Math.min(scheme + "://".length(), query);
        int path = find(url, '/', authority, query);
        return new UrlParts(
                url.substring(0, scheme),
                url.substring(authority, path),
                url.substring(path, query),
                url.substring(Math.min(query + 1, fragment), fragment),
                url.substring(Math.min(fragment + 1, url.length())));
    }

    private static int find(String url, char delimiter, int from, int end) {
        int index = url.indexOf(delimiter, from);
        return index < 0 ? end : Math.min(index, end);
    }
}
