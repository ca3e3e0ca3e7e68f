package io.longpole.engine.fetch;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.fetch.DistributedSingleFlight.Claim;
import io.longpole.engine.freshness.TtlLearning;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.KeyGroup;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.LockRequest;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.store.StoredEntry;
import io.longpole.engine.time.Workers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongPredicate;

/** Gets what the cache lacks, and stores the answers. {@link FillPermit} tells a call's life. Thread-safe. */
public final class Fetcher {
    private final StoreAccess access;
    private final Workers workers;
    private final TtlLearning learning;
    private final SingleFlight singleFlight;

    /**
     * An entry that a request lacks.
     *
     * @param seenVersion of the entry that it found instead, or 0
     * @param underWay a call that the request saw before it looked the entry up
     */
    public record Miss(Resource resource, long seenVersion, Optional<Call> underWay) {}

    /**
     * What came of storing a search's answers.
     *
     * @param unsent the reports that went with no write
     */
    public record Writes(CompletableFuture<Boolean> storedAny, List<RequestReport> unsent) {}

    /** The predicate says whether a call that began at a moment may still be joined. */
    public Fetcher(StoreAccess access, Workers workers, TtlLearning learning, LongPredicate mayJoin) {
        this.singleFlight = new SingleFlight(mayJoin);
        this.access = access;
        this.workers = workers;
        this.learning = learning;
    }

    /** By resource. A call that is stored and released during a look-up would be missed by both, but for asking this first. */
    public Map<String, Call> underWay(RequestContext context) {
        if (singleFlight.isEmpty()) {
            return Map.of();
        }
        var calls = new HashMap<String, Call>();
        for (KeyGroup group : context.groups()) {
            for (Resource resource : group.resources()) {
                singleFlight
                        .find(group.key().id(), resource.name())
                        .ifPresent(permit -> calls.put(resource.name(), new Call(permit, false)));
            }
        }
        return calls;
    }

    /** Starts or joins a call for each miss, in their order. */
    public List<Call> start(RequestContext context, List<Miss> misses, RedisTimeoutBudget redis) {
        boolean sharesCalls = context.request().mayRead() && context.request().mayStore();
        var calls = new ArrayList<Call>();
        var claims = new LinkedHashMap<QueryId, List<Claim>>();
        for (Miss miss : misses) {
            Resource resource = miss.resource();
            Call call = miss.underWay()
                    .filter(found -> sharesCalls)
                    .orElseGet(() -> joinOrLead(context, resource, sharesCalls, redis));
            calls.add(call);
            if (call.isLeader) {
                // What may not be stored does not pass through Redis either.
                var request = new LockRequest(
                        call.permit.lock(),
                        sharesCalls && resource.settings().isStored(),
                        miss.seenVersion(),
                        "",
                        resource.suspensions().scopeOf(context.identityFor(resource)));
                claims.computeIfAbsent(call.permit.key().id(), first -> new ArrayList<>())
                        .add(new Claim(call.permit, request));
            } else {
                redis.join(call.permit.redis(), call.permit.result());
            }
        }
        claims.values().forEach(ofOneKey -> new DistributedSingleFlight(context, redis, access, workers).run(ofOneKey));
        return calls;
    }

    @SuppressWarnings("ReferenceEquality")
    private Call joinOrLead(RequestContext context, Resource resource, boolean sharesCalls, RedisTimeoutBudget redis) {
        var own = new FillPermit(context, resource, redis, access, singleFlight::release);
        if (sharesCalls) {
            FillPermit leading = singleFlight.joinOrLead(own);
            return new Call(leading, leading == own);
        }
        if (context.request().mayStore()) {
            singleFlight.leadAlone(own);
        }
        return new Call(own, true);
    }

    /** Stores the answers of the finished calls that a request led, each with the report for its key. */
    public Writes store(List<RequestReport> reports, List<Call> finished, RedisTimeoutBudget redis) {
        CompletableFuture<Boolean> storedAny = completedFuture(false);
        var unsent = new ArrayList<RequestReport>();
        for (RequestReport report : reports) {
            List<FillPermit> permits = finished.stream()
                    .filter(call -> call.isLeader && report.kind() == RequestReport.Kind.REQUEST)
                    .map(call -> call.permit)
                    .filter(permit -> permit.key().id().equals(report.key().id())
                            && permit.result().join().toStore().isPresent())
                    .toList();
            if (permits.isEmpty()) {
                unsent.add(report);
            } else {
                storedAny = storedAny.thenCombine(write(report, permits, redis), Boolean::logicalOr);
            }
        }
        return new Writes(storedAny, unsent);
    }

    private CompletableFuture<Boolean> write(RequestReport report, List<FillPermit> permits, RedisTimeoutBudget redis) {
        List<FetchResult.Own> answers = permits.stream()
                .map(permit -> permit.result().join().toStore().orElseThrow())
                .toList();
        CallStart first = answers.stream()
                .map(FetchResult.Own::start)
                .min(Comparator.comparingLong(CallStart::nanoTime))
                .orElseThrow();
        return redis.write(
                        access.store()
                                .write(
                                        report,
                                        answers.stream()
                                                .map(FetchResult.Own::entry)
                                                .toList(),
                                        first),
                        0)
                .thenApply(stored -> {
                    permits.forEach(permit -> permit.releaseAfterWrite(redis));
                    compare(report, answers);
                    return stored > 0;
                });
    }

    /** Why no request waits for a call. */
    public enum Unawaited {
        /** It overran its wait. */
        OVERDUE,
        /** Its tier reached its quorum. */
        SPARE,
        /** It renews an entry that was served, so no request has reported its cost. */
        RENEWAL
    }

    /** Stores the answer of a call for which no request waits, once it arrives. */
    public void storeLate(RequestContext context, Call call, Unawaited why) {
        if (!call.isLeader) {
            return;
        }
        KeyGroup group = context.groupOf(call.resource());
        var unused = call.permit.result().thenAccept(ended -> {
            ResourceResult result = ended.resultAfter(context.waitedAt(ended.endNanos()), true);
            boolean isOwnCall = result.phase() == ResourceResult.Phase.MISS
                    || (result instanceof ResourceResult.Unanswered failed && failed.wasCalled() && !failed.isShared());
            List<ResourceUsage> cost = why == Unawaited.RENEWAL && isOwnCall ? List.of(result.usage()) : List.of();
            var report = new RequestReport(group.key(), context.startMillis(), group.resourceNames(), cost);
            var unusedWrite = ended.toStore()
                    .map(own -> writeLate(report, call.permit, own, why == Unawaited.SPARE))
                    .orElse(completedFuture(false))
                    .thenAccept(isStored -> {
                        if (!isStored && !cost.isEmpty()) {
                            // The write would have told of the call.
                            access.inBackground(access.store()
                                    .report(List.of(new RequestReport(
                                            RequestReport.Kind.RENEWAL,
                                            group.key(),
                                            context.startMillis(),
                                            List.of(result.resource()),
                                            cost,
                                            1,
                                            List.of()))));
                        }
                    });
        });
    }

    private CompletableFuture<Boolean> writeLate(
            RequestReport report, FillPermit permit, FetchResult.Own own, boolean isSpare) {
        StoredEntry entry = isSpare
                ? new StoredEntry(own.entry().header().asSpare(), own.entry().body())
                : own.entry();
        RedisTimeoutBudget redis = access.newBudget();
        return redis.write(access.store().writeLate(report, entry, own.start()), 0)
                .thenApply(stored -> {
                    permit.releaseAfterWrite(redis);
                    compare(report, List.of(own));
                    return stored > 0;
                });
    }

    private void compare(RequestReport report, List<FetchResult.Own> answers) {
        learning.compare(
                report.key().id(),
                answers.stream()
                        // What failed engines leave out is no change.
                        .filter(own -> !own.page().details().isPartial())
                        .map(own -> new TtlLearning.Answer(
                                own.entry().header(), own.page().results()))
                        .toList());
    }

    /** After a purge, no request may join a call from before it. */
    public void closeCalls() {
        singleFlight.closeAll();
    }

    public boolean isIdle() {
        return singleFlight.isEmpty();
    }
}
