package io.longpole.engine.merge;

/** A web link cut at its delimiters, with nothing decoded. A part that the link lacks is empty. */
public record UrlParts(String scheme, String authority, String path, String query, String fragment) {
    /** Where the scheme ends, where the authority and the path start, and where {@code ?} and {@code #} are or would be. */
    record Cuts(int scheme, int authority, int path, int query, int fragment) {
        static Cuts in(String url) {
            int fragment = find(url, '#', 0, url.length());
            int query = find(url, '?', 0, fragment);
            int scheme = find(url, ':', 0, query);
            int authority = Math.min(scheme + "://".length(), query);
            return new Cuts(scheme, authority, find(url, '/', authority, query), query, fragment);
        }

        private static int find(String url, char delimiter, int from, int end) {
            int index = url.indexOf(delimiter, from);
            return index < 0 ? end : Math.min(index, end);
        }
    }

    public static UrlParts of(String url) {
        Cuts cuts = Cuts.in(url);
        return new UrlParts(
                url.substring(0, cuts.scheme),
                url.substring(cuts.authority, cuts.path),
                url.substring(cuts.path, cuts.query),
                url.substring(Math.min(cuts.query + 1, cuts.fragment), cuts.fragment),
                url.substring(Math.min(cuts.fragment + 1, url.length())));
    }
}
