package io.longpole.engine.request;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A search, with its keys and the moment at which it came. Any thread may read it. */
public final class RequestContext {
    private final SearchRequest request;
    private final QueryKeys keys;
    private final QueryKey key;
    private final long startMillis;
    private final long startNanos;

    /** Worked out on first use, which a hit in the reply cache mostly does without. */
    private volatile @Nullable List<KeyGroup> groups;

    public RequestContext(SearchRequest request, QueryKeys keys, Scheduler scheduler) {
        this.request = request;
        this.keys = keys;
        this.key = keys.ofSearch(request);
        this.startMillis = scheduler.currentTimeMillis();
        this.startNanos = scheduler.nanoTime();
    }

    /** The same search, as if it came now. */
    public RequestContext again(Scheduler scheduler) {
        return new RequestContext(request, keys, scheduler);
    }

    public SearchRequest request() {
        return request;
    }

    /** The key of the whole search. Its entries lie under those of its {@link #groups}. */
    public QueryKey key() {
        return key;
    }

    public QueryKey keyInEarlierRelease() {
        return QueryKeys.inEarlierRelease(key, request.upstreamQuery().query());
    }

    public List<KeyGroup> groups() {
        List<KeyGroup> known = groups;
        if (known == null) {
            known = keys.groupsOf(request, key);
            groups = known;
        }
        return known;
    }

    public KeyGroup groupOf(Resource resource) {
        List<KeyGroup> all = groups();
        return all.size() == 1
                ? all.get(0)
                : all.stream()
                        .filter(group -> group.resources().contains(resource))
                        .findFirst()
                        .orElseThrow();
    }

    /** The forwarded identity in whose name the resource is called, or empty. */
    public String identityFor(Resource resource) {
        return keys.identityFor(resource, request.upstreamQuery());
    }

    public long startMillis() {
        return startMillis;
    }

    public long startNanos() {
        return startNanos;
    }

    /** How long the request had waited at a moment of {@link Scheduler#nanoTime}. */
    public Duration waitedAt(long nanoTime) {
        return Duration.ofNanos(Math.max(0, nanoTime - startNanos));
    }

    /** No policy could have saved a request that refuses the cache or the resources, so it is kept out of their comparison. */
    public boolean isComparable() {
        return request.mayRead() && !request.control().onlyIfCached();
    }

    /**
     * What the manager is told. Its policy needs a request for each key. Its savings need the search as one, since a search
     * waits only for its slowest miss; where there are several keys, that takes a report of its own.
     */
    public List<RequestReport> reports(List<ResourceResult> results) {
        List<String> asked = results.stream().map(ResourceResult::resource).toList();
        List<ResourceUsage> usage =
                isComparable() ? results.stream().map(ResourceResult::usage).toList() : List.of();
        if (groups().size() == 1) {
            return List.of(new RequestReport(groups().get(0).key(), startMillis, asked, usage));
        }
        var reports = new ArrayList<RequestReport>();
        groups().forEach(group ->
                reports.add(new RequestReport(group.key(), startMillis, group.resourceNames(), List.of())));
        if (isComparable()) {
            List<QueryId> parts = results.stream()
                    .map(result -> groupOf(result.source()).key().id())
                    .toList();
            reports.add(new RequestReport(key, startMillis, asked, usage, 1, parts));
        }
        return reports;
    }
}
