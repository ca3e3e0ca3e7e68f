package io.longpole.store;

import io.longpole.engine.store.Booking;
import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.FillLock;
import io.longpole.engine.store.LockRequest;
import io.longpole.engine.store.LockResults;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.Store;
import io.longpole.engine.store.StoredEntry;
import io.longpole.engine.store.SuspensionNotice;
import io.longpole.engine.store.SuspensionScope;
import io.longpole.input.settings.Rate;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;

/** The search engine's store, in Redis. */
public final class RedisStore implements Store {
    private static final Duration REPORT_TIMEOUT = Duration.ofSeconds(5);
    private static final Duration MARKS_TIMEOUT = Duration.ofSeconds(2);

    private final CacheStore entries;
    private final FetchLocks locks;
    private final SharedLimits limits;
    private final SharedSuspensions suspensions;
    private final boolean isDryRun;

    public RedisStore(Shards shards, CacheStore entries) {
        this(shards, entries, false);
    }

    /** One that sends its writes in such a way that Redis stores nothing, and that tells the manager of no request. */
    public static RedisStore dryRun(Shards shards, CacheStore entries) {
        return new RedisStore(shards, entries, true);
    }

    private RedisStore(Shards shards, CacheStore entries, boolean isDryRun) {
        this.isDryRun = isDryRun;
        this.entries = entries;
        this.locks = new FetchLocks(shards);
        this.limits = new SharedLimits(shards);
        this.suspensions = new SharedSuspensions(shards);
    }

    @Override
    public CompletableFuture<Map<String, StoredEntry>> lookUp(QueryId query, List<String> resources) {
        return send(entries.lookUp(query, resources));
    }

    @Override
    public CompletableFuture<Map<String, Long>> readVersions(QueryId query, List<String> resources) {
        return send(entries.readVersions(query, resources));
    }

    @Override
    public CompletableFuture<Integer> write(RequestReport request, List<StoredEntry> written, CallStart start) {
        return send(isDryRun ? entries.writeNothing(request, written) : entries.write(request, written, start));
    }

    @Override
    public CompletableFuture<Integer> writeLate(RequestReport request, StoredEntry entry, CallStart start) {
        return send(
                isDryRun ? entries.writeNothing(request, List.of(entry)) : entries.writeLate(request, entry, start));
    }

    @Override
    public CompletableFuture<Void> report(List<RequestReport> requests) {
        return isDryRun
                ? CompletableFuture.allOf()
                : send(entries.report(requests).ifNoItem().after(REPORT_TIMEOUT).fail());
    }

    @Override
    public CompletableFuture<Void> readPurgeMarks(BiConsumer<Integer, String> marks) {
        return send(entries.purgeMarks()
                .invoke(seen -> marks.accept(seen.shard(), seen.mark()))
                .onItem()
                .ignoreAsUni()
                .ifNoItem()
                .after(MARKS_TIMEOUT)
                .fail());
    }

    @Override
    public CompletableFuture<LockResults> claim(QueryId query, List<LockRequest> requests) {
        return send(locks.claim(query, requests));
    }

    @Override
    public CompletableFuture<Void> renew(FillLock lock) {
        return send(locks.renew(lock));
    }

    @Override
    public CompletableFuture<Void> show(FillLock lock, StoredEntry entry, Duration untilWritten) {
        return send(locks.show(lock, entry, untilWritten));
    }

    @Override
    public CompletableFuture<Void> unlockFailed(FillLock lock, String failure) {
        return send(locks.fail(lock, failure));
    }

    @Override
    public CompletableFuture<Void> unlockAnswered(FillLock lock, StoredEntry entry) {
        return send(locks.give(lock, entry));
    }

    @Override
    public CompletableFuture<Booking> book(String limit, Rate rate, Duration longestWait) {
        return send(limits.book(limit, rate, longestWait));
    }

    @Override
    public CompletableFuture<Void> suspend(SuspensionScope scope, SuspensionNotice notice) {
        return send(suspensions.suspend(scope, notice));
    }

    @Override
    public CompletableFuture<Boolean> isSuspended(SuspensionScope scope) {
        return send(suspensions.isSuspended(scope));
    }

    static <T> CompletableFuture<T> send(Uni<T> command) {
        var reply = new CompletableFuture<T>();
        command.subscribe().with(reply::complete, reply::completeExceptionally);
        return reply;
    }
}
