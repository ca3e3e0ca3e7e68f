package io.longpole.engine.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Expiry;
import io.longpole.engine.entry.EntryReader;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.time.Scheduler;
import io.longpole.input.settings.CacheSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * The reply cache: complete responses, kept in this broker until one of their entries expires, so that a hit needs no
 * decompressing, merging or rendering.
 *
 * <p>A reply is served unasked for the time of {@code near-cache}, and no longer than a purge allows. After that, the next request
 * reads the entries' headers, and the reply is good for as long again if they are the ones that it was made of. So whatever changes
 * or removes an entry needs no way to tell the brokers, and without Redis nothing is served for longer. For a busy reply, the
 * {@link Revalidator} reads them a little earlier.
 *
 * <p>Most queries never return. So of the replies to misses, only the latest stay without a hit: the others would fill the heap,
 * and lengthen every pause for garbage.
 */
public final class NearCache {
    /** Unless the settings name a size, the cache takes an eighth of the heap, up to this. */
    private static final long USUAL_MAX_BYTES = 256 << 20;

    private static final int LATEST_MISSES = 32;

    /** A hit in the last part of a reply's trusted time has it revalidated, within a third of that part. */
    private static final int REVALIDATED_PART = 4;

    /** About what the objects around a result take. */
    private static final int RESULT_OVERHEAD_BYTES = 260;

    /** About what a rendering adds to a result's texts. */
    private static final int RENDERED_RESULT_BYTES = 320;

    private final long trustedNanos;
    private final PurgeWatch purges;
    private final Revalidator revalidator;
    private final Cache<ReplyKey, Kept> replies;
    private final AtomicReferenceArray<@Nullable ReplyKey> latestMisses = new AtomicReferenceArray<>(LATEST_MISSES);
    private final AtomicInteger misses = new AtomicInteger();

    /** A reply, and the version of each entry that the store had for its search. */
    public static final class Kept {
        private final SearchResponse reply;
        private final Map<String, Long> versions;
        private final long freshUntilMillis;
        private final EntryHeader oldest;
        private final Duration lifetime;

        private final AtomicBoolean isRevalidating = new AtomicBoolean();

        /** When the last look-up that saw those versions began. */
        private volatile long confirmedNanos;

        private volatile boolean isAskedAgain;

        private Kept(SearchResponse reply, Map<String, Long> versions, Duration lifetime, long confirmedNanos) {
            this.reply = reply;
            this.versions = versions;
            this.freshUntilMillis = reply.expiresAtMillis();
            this.oldest = reply.answered().stream()
                    .map(ResourceResult.Answered::entry)
                    .min(Comparator.comparingLong(EntryHeader::storedAtMillis))
                    .orElseThrow();
            this.lifetime = lifetime;
            this.confirmedNanos = confirmedNanos;
        }

        public SearchResponse reply() {
            return reply;
        }
    }

    public NearCache(CacheSettings settings, PurgeWatch purges, EntryReader entries, Scheduler scheduler) {
        this.trustedNanos = settings.nearCache().toNanos();
        this.purges = purges;
        this.revalidator =
                new Revalidator(entries, scheduler, settings.nearCache().dividedBy(3 * REVALIDATED_PART));
        this.replies = Caffeine.newBuilder()
                .ticker(scheduler::nanoTime)
                .expireAfter(Expiry.writing((ReplyKey key, Kept kept) -> kept.lifetime))
                .maximumWeight(settings.nearCacheBytes()
                        .orElse(Math.min(USUAL_MAX_BYTES, Runtime.getRuntime().maxMemory() / 8)))
                .weigher((ReplyKey key, Kept kept) -> bytesOf(kept.reply))
                .executor(Runnable::run)
                .build();
    }

    /** A reply that is fresh enough for the request. It may be served once it {@link #isTrusted} or is {@link #confirm}ed. */
    public Optional<Kept> find(RequestContext context) {
        Kept kept =
                trustedNanos == 0 || !context.request().mayRead() ? null : replies.getIfPresent(ReplyKey.of(context));
        return kept != null
                        && context.startMillis() < kept.freshUntilMillis
                        && context.request().control().accepts(kept.oldest, context.startMillis())
                ? Optional.of(kept)
                : Optional.empty();
    }

    public boolean isTrusted(Kept kept, RequestContext context) {
        long confirmed = kept.confirmedNanos;
        return context.startNanos() - confirmed < trustedNanos && purges.vouchesFor(confirmed, context.startNanos());
    }

    /** Whether these versions, which the request has just read, are still the reply's. If not, the reply is dropped. */
    public boolean confirm(Kept kept, RequestContext context, Map<String, Long> versions) {
        return confirm(ReplyKey.of(context), kept, versions, context.startNanos());
    }

    /** The reply, for a request that may be served it. */
    public SearchResponse hit(Kept kept, RequestContext context) {
        // Read first, since a write to a hot reply would make the processors take turns.
        if (!kept.isAskedAgain) {
            kept.isAskedAgain = true;
        }
        if (context.startNanos() - kept.confirmedNanos > trustedNanos - trustedNanos / REVALIDATED_PART
                && !kept.isRevalidating.get()
                && !kept.isRevalidating.getAndSet(true)) {
            ReplyKey key = ReplyKey.of(context);
            revalidator.checkSoon(context.groups(), (versions, askedNanos) -> confirm(key, kept, versions, askedNanos));
        }
        return kept.reply;
    }

    private boolean confirm(ReplyKey key, Kept kept, Map<String, Long> versions, long askedNanos) {
        boolean holds =
                kept.versions.equals(versions) && kept.reply.answered().stream().allMatch(NearCache::keepsItsTtl);
        if (holds) {
            kept.confirmedNanos = askedNanos;
            kept.isRevalidating.set(false);
        } else {
            replies.asMap().remove(key, kept);
        }
        return holds;
    }

    private static boolean keepsItsTtl(ResourceResult.Answered answer) {
        EntryHeader entry = answer.entry();
        return answer.source().learnedTtl().ttlOf(entry.storedAtMillis()).toMillis() >= entry.ttlMillis();
    }

    /**
     * Keeps the reply if every resource that it needed gave it a fresh answer that may be kept.
     *
     * @param found the versions of the entries that its look-up found
     */
    public void offer(RequestContext context, SearchResponse reply, Map<String, Long> found) {
        if (trustedNanos == 0 || !context.request().mayStore()) {
            return;
        }
        var hits = new ArrayList<ResourceResult>(reply.resources().size());
        var versions = new HashMap<>(found);
        for (ResourceResult result : reply.resources()) {
            if (result instanceof ResourceResult.Answered answer
                    && answer.status() != ResourceResult.Status.STALE
                    && answer.entry().isKeepable()) {
                hits.add(answer.asHit());
                versions.put(answer.resource(), answer.entry().version());
            } else if (result.isUnneeded()) {
                hits.add(result);
            } else {
                return;
            }
        }
        if (!reply.answered().isEmpty()) {
            keep(context, reply, hits, versions, !versions.equals(found));
        }
    }

    private void keep(
            RequestContext context,
            SearchResponse reply,
            List<ResourceResult> hits,
            Map<String, Long> versions,
            boolean isOfAMiss) {
        Duration untilExpiry = Duration.ofMillis(Math.max(0, reply.expiresAtMillis() - context.startMillis()));
        // Results leave a time range as time passes, so those are filtered anew.
        Duration lifetime =
                context.request().upstreamQuery().timeRange().isEmpty() ? untilExpiry : Duration.ofNanos(trustedNanos);
        // A call that the request joined may be from before a purge of the last second.
        boolean hasJoined =
                reply.answered().stream().anyMatch(answer -> answer.phase() == ResourceResult.Phase.COLLAPSED);
        long confirmedNanos = context.startNanos() - (hasJoined ? PurgeWatch.PROMISE_NANOS : 0);
        var kept = new Kept(reply.asNearHit(hits), versions, lifetime, confirmedNanos);
        kept.isAskedAgain = !isOfAMiss;
        ReplyKey key = ReplyKey.of(context);
        replies.put(key, kept);
        if (isOfAMiss) {
            ReplyKey oldest = latestMisses.getAndSet(Math.floorMod(misses.getAndIncrement(), LATEST_MISSES), key);
            if (oldest != null && !oldest.equals(key)) {
                dropUnlessAskedAgain(oldest);
            }
        }
    }

    private void dropUnlessAskedAgain(ReplyKey key) {
        Kept kept = replies.policy().getIfPresentQuietly(key);
        if (kept != null && !kept.isAskedAgain) {
            replies.asMap().remove(key, kept);
        }
    }

    private static int bytesOf(SearchResponse reply) {
        long bytes = 0;
        for (ResourceResult.Answered hit : reply.answered()) {
            bytes += hit.page().bytes()
                    + hit.page().details().length()
                    + (long) RESULT_OVERHEAD_BYTES * hit.results().size();
        }
        for (MergedResult result : reply.results()) {
            // A rendering is kept plain and compressed.
            bytes += (result.packed().bytes() + RENDERED_RESULT_BYTES) * 4L / 3;
        }
        return (int) Math.min(Integer.MAX_VALUE, bytes + 1_000);
    }
}
