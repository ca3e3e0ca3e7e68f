package io.longpole.engine.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.time.Scheduler;
import io.longpole.engine.upstream.Filters;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The reply cache: complete responses, kept in this broker for a moment so that a hot query needs neither Redis nor a merge. */
public final class NearCache {
    private static final long MAX_BYTES = 32 << 20;

    /** About what the objects around a result take. */
    private static final int RESULT_OVERHEAD_BYTES = 200;

    private final Duration lifetime;
    private final PurgeWatch purges;
    private final Cache<Key, Kept> replies;

    /** The query's id leaves out what no resource is sent, so the filters that apply after the merge are named again. */
    record Key(QueryId query, Plan plan, String timeRange, Filters filters) {
        Key(RequestContext context) {
            this(
                    context.key().id(),
                    context.request().plan(),
                    context.request().upstreamQuery().timeRange(),
                    context.request().upstreamQuery().filters());
        }
    }

    /** The start is that of the request whose reply this is. */
    private record Kept(SearchResponse reply, long startNanos, long freshUntilMillis, EntryHeader oldest, int bytes) {}

    public NearCache(Duration lifetime, PurgeWatch purges, Scheduler scheduler) {
        this.lifetime = lifetime;
        this.purges = purges;
        this.replies = Caffeine.newBuilder()
                .ticker(scheduler::nanoTime)
                .expireAfterWrite(lifetime)
                .maximumWeight(MAX_BYTES)
                .weigher((Key key, Kept kept) -> kept.bytes())
                .executor(Runnable::run)
                .build();
    }

    public Optional<SearchResponse> get(RequestContext context) {
        if (lifetime.isZero() || !context.request().mayRead()) {
            return Optional.empty();
        }
        return Optional.ofNullable(replies.getIfPresent(new Key(context)))
                .filter(kept -> context.startMillis() < kept.freshUntilMillis()
                        && context.request().control().accepts(kept.oldest(), context.startMillis())
                        && purges.vouchesFor(kept.startNanos(), context.startNanos()))
                .map(Kept::reply);
    }

    /** Keeps the reply if every resource that it needed gave it a fresh answer that may be kept. */
    public void offer(RequestContext context, SearchResponse reply) {
        if (lifetime.isZero() || !context.request().mayStore()) {
            return;
        }
        List<ResourceResult.Answered> hits = reply.answered().stream()
                .filter(answer -> answer.status() != ResourceResult.Status.STALE
                        && answer.entry().isKeepable())
                .toList();
        long unneeded =
                reply.resources().stream().filter(ResourceResult::isUnneeded).count();
        if (!hits.isEmpty() && hits.size() + unneeded == reply.resources().size()) {
            List<ResourceResult> asHits = reply.resources().stream()
                    .map(result -> result instanceof ResourceResult.Answered answer ? answer.asHit() : result)
                    .toList();
            List<EntryHeader> entries =
                    hits.stream().map(ResourceResult.Answered::entry).toList();
            replies.put(
                    new Key(context),
                    new Kept(
                            reply.asNearHit(asHits),
                            context.startNanos(),
                            reply.expiresAtMillis(),
                            Collections.min(entries, Comparator.comparingLong(EntryHeader::storedAtMillis)),
                            hits.stream().mapToInt(NearCache::bytesOf).sum()));
        }
    }

    private static int bytesOf(ResourceResult.Answered hit) {
        return hit.heapBytes() + RESULT_OVERHEAD_BYTES * hit.results().size();
    }
}
