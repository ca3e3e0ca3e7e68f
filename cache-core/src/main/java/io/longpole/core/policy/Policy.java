package io.longpole.core.policy;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Decides which entries stay in a cache of limited capacity.
 *
 * <p>A policy stores no results. It is told what happened to the cache, and names victims for its caller to delete.
 * Queries are opaque numbers, resources are indexes below {@link ResourceSet#LIMIT}, and time is passed in.
 *
 * <p>After every call, {@link #used()} is within the capacity, and {@link #cached} is exactly what was stored, less what
 * was removed or named as a victim. A policy refuses an entry by naming it at once. An entry stored for a resource that
 * already has one replaces it. Events about unknown queries are normal, since a live cache reports them after a delay.
 *
 * <p>A policy is deterministic and not thread-safe.
 */
public interface Policy {
    /** Takes note of a request and of the entries that were stored for it. */
    void onRequest(Request request, Victims victims);

    /** Takes note of an entry that was stored after its request had been answered. It is no new request. */
    void onLateEntry(long query, long timeMillis, Entry entry, Victims victims);

    /** Takes note that entries expired or were purged. Those that are not cached are ignored. */
    void onRemoval(long query, ResourceSet resources);

    /**
     * Takes over a cache that is already filled. Only a policy that has seen no event may be restored.
     *
     * @param aging the last {@link #aging()} of the policy that ran before, if it was the same one
     * @param queries the cache's content, least recently requested first; it may exceed the capacity
     */
    void restore(Aging aging, List<StoredQuery> queries, Victims victims);

    /** The resources whose entries for the query are cached. */
    ResourceSet cached(long query);

    /** How much of the capacity is taken, in the capacity's unit. */
    long used();

    /** How it rates a query; empty if that is not cached, or has no one rating. Asking changes no later decision. */
    default Optional<Standing> standing(long query) {
        return Optional.empty();
    }

    /** The part of the policy's state that the store keeps beside each query, for {@link #restore}. */
    default Aging aging() {
        return Aging.NONE;
    }

    /**
     * The next query that a static part would like to have fetched ahead, best first. Each is named once. The list ends
     * when the part is full and the next query, at the mean cost seen so far, would displace nothing.
     *
     * <p>The caller fetches it and reports an ordinary request. A simulation need not: its warm-up is the training log,
     * and so brings every candidate.
     */
    default OptionalLong nextWanted() {
        return OptionalLong.empty();
    }

    /**
     * Takes note of a source's newest list of popular queries, the most popular first. Only {@code pdr} reads it, and
     * from then on makes no lists of its own. Lists may be given before {@link #restore}.
     */
    default void onPopularList(String source, List<Long> queries) {}

    /**
     * What the policy has learned about its traffic, in about a megabyte at most; empty if it learns nothing. It holds
     * query ids and resource indexes, but not the cache's content.
     */
    default Optional<byte[]> saveLearned() {
        return Optional.empty();
    }

    /**
     * Resumes from {@link #saveLearned}, at any capacity. It must come before {@link #restore} and before any event. A
     * policy that learns nothing ignores it.
     *
     * @throws IllegalArgumentException if the bytes are damaged or of an unknown version; the policy is then unchanged
     */
    default void loadLearned(byte[] saved) {}
}
