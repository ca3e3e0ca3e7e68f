package io.longpole.engine.request;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.time.Scheduler;
import io.longpole.engine.upstream.UpstreamQuery;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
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

    /** The same search, as if the broker itself made it now. No client is charged for it. */
    public RequestContext asRefresh(Scheduler scheduler) {
        return new RequestContext(
                new SearchRequest(
                        request.shownQuery(),
                        request.upstreamQuery(),
                        Optional.empty(),
                        request.plan(),
                        request.count(),
                        request.waitLimit(),
                        request.control()),
                keys,
                scheduler);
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
            known = keys.groupsOf(this);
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

    /** What one resource is sent. */
    public UpstreamQuery queryFor(Resource resource) {
        return request.upstreamQuery().sentTo(resource.settings(), Instant.ofEpochMilli(startMillis));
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
        return request.mayRead() && request.mayStore() && !request.control().onlyIfCached();
    }
}
