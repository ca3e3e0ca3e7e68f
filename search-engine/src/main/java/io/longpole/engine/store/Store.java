package io.longpole.engine.store;

import io.longpole.input.settings.Rate;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/**
 * All that brokers share: entries, fill locks, rate limits and suspensions. No method blocks, any thread may call them, and
 * any future may fail or take long. So the engine waits for them only through a {@link RedisTimeoutBudget}.
 */
public interface Store {
    /** A query's entries for some resources. Expired ones are among them. */
    CompletableFuture<Map<String, StoredEntry>> lookUp(QueryId query, List<String> resources);

    /** The versions of those entries, which takes no reading of their bodies. */
    CompletableFuture<Map<String, Long>> readVersions(QueryId query, List<String> resources);

    /**
     * Stores entries, gives up their locks and reports their request, as one step.
     *
     * @return how many were stored: none that a purge has covered since the start of their calls, or that find no room
     */
    CompletableFuture<Integer> write(RequestReport request, List<StoredEntry> entries, CallStart start);

    /** The same for an entry whose request has been answered and reported without it. */
    CompletableFuture<Integer> writeLate(RequestReport request, StoredEntry entry, CallStart start);

    /** Reports requests that stored nothing. It fails if the store has not answered within some seconds. */
    CompletableFuture<Void> report(List<RequestReport> requests);

    /**
     * Gives each shard's purge mark as it comes; a purge changes at least one. It succeeds only if all have come, and ends
     * within some seconds.
     */
    CompletableFuture<Void> readPurgeMarks(BiConsumer<Integer, String> marks);

    /** Asks about several entries of one query, and takes the locks that are free. */
    CompletableFuture<LockResults> claim(QueryId query, List<LockRequest> requests);

    CompletableFuture<Void> renew(FillLock lock);

    /** Shows the answer to other brokers while its own request still waits for other resources, at most this long. */
    CompletableFuture<Void> show(FillLock lock, StoredEntry entry, Duration untilWritten);

    /** Gives up the lock, and tells those who waited why there is no answer. */
    CompletableFuture<Void> unlockFailed(FillLock lock, String failure);

    /** Gives up the lock, and hands those who waited an answer that was not stored. */
    CompletableFuture<Void> unlockAnswered(FillLock lock, StoredEntry entry);

    /** Books a call under a rate, unless it would have to wait too long. */
    CompletableFuture<Booking> book(String limit, Rate rate, Duration longestWait);

    /** Does nothing where a longer suspension of the same scope is running. */
    CompletableFuture<Void> suspend(SuspensionScope scope, SuspensionNotice notice);

    CompletableFuture<Boolean> isSuspended(SuspensionScope scope);
}
