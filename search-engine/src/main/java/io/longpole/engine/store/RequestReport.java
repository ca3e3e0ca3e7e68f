package io.longpole.engine.store;

import java.util.List;

/**
 * A request, as the manager is told of it.
 *
 * @param served what each of the resources asked gave it, in the same order
 * @param times how many requests it stands for, the last of them at that time
 * @param parts empty, unless it sums up a search whose entries lie under several keys; then each resource's
 */
public record RequestReport(
        QueryKey key, long timeMillis, List<String> asked, List<ResourceUsage> served, int times, List<QueryId> parts) {
    public RequestReport(QueryKey key, long timeMillis, List<String> asked, List<ResourceUsage> served) {
        this(key, timeMillis, asked, served, 1, List.of());
    }

    /** Stands for so many requests like this one. */
    public RequestReport repeated(int count, long lastMillis) {
        return new RequestReport(key, lastMillis, asked, served, count, parts);
    }
}
