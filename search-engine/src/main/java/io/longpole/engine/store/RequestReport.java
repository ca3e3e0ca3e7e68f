package io.longpole.engine.store;

import java.util.List;

/**
 * A request, as the manager is told of it.
 *
 * @param served what each of the resources asked gave it, in the same order
 * @param times how many requests it stands for, the last of them at that time
 * @param parts for a {@link Kind#SEARCH}, the query of each resource's entry
 */
public record RequestReport(
        Kind kind,
        QueryKey key,
        long timeMillis,
        List<String> asked,
        List<ResourceUsage> served,
        int times,
        List<QueryId> parts) {
    /** The manager counts no report for more requests. */
    public static final int MAX_TIMES = 100_000;

    /** Only the first kind counts as a request for the query, to its policy. */
    public enum Kind {
        REQUEST,
        /** Sums up a search whose entries lie under several keys. */
        SEARCH,
        /** A search that refused the cache or the resources, so that no policy could have saved it. */
        BYPASS,
        /** A call that was to renew an entry behind a reply, and stored nothing. */
        RENEWAL
    }

    public RequestReport(QueryKey key, long timeMillis, List<String> asked, List<ResourceUsage> served) {
        this(Kind.REQUEST, key, timeMillis, asked, served, 1, List.of());
    }

    /** Stands for so many requests like this one. */
    public RequestReport repeated(int count, long lastMillis) {
        return new RequestReport(kind, key, lastMillis, asked, served, count, parts);
    }
}
