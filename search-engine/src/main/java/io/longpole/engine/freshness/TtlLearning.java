package io.longpole.engine.freshness;

import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.store.AgreementStore;
import io.longpole.engine.store.AgreementStore.Digest;
import io.longpole.engine.store.AgreementStore.Sample;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.time.Scheduler;
import io.longpole.input.settings.ResourceSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Compares each new answer with the last one for its query, and keeps this broker's TTLs in step with the others'. Thread-safe. */
public final class TtlLearning {
    private static final Duration INTERVAL = Duration.ofMillis(500);

    private final AgreementStore store;
    private final Scheduler scheduler;
    private final Map<String, Learning> byResource = new LinkedHashMap<>();

    private record Learning(LearnedTtl ttl, Duration horizon) {}

    /** An answer that a call of this broker's has brought. */
    public record Answer(EntryHeader entry, List<PackedResult> results) {}

    public TtlLearning(Map<ResourceSettings, LearnedTtl> resources, AgreementStore store, Scheduler scheduler) {
        this.store = store;
        this.scheduler = scheduler;
        resources.forEach((resource, ttl) -> {
            if (resource.isCompared()) {
                byResource.put(
                        resource.name(), new Learning(ttl, resource.ttlBounds().horizon()));
            }
        });
    }

    public void start() {
        List<LearnedTtl> all = byResource.values().stream().map(Learning::ttl).toList();
        if (all.isEmpty()) {
            return;
        }
        var unused = store.readLearned(all.stream().map(LearnedTtl::name).toList())
                .thenCompose(states -> {
                    IntStream.range(0, all.size()).forEach(i -> all.get(i).follow(states.get(i)));
                    return CompletableFuture.allOf(
                            all.stream().map(ttl -> ttl.share(store)).toArray(CompletableFuture<?>[]::new));
                })
                .whenComplete((done, failure) -> scheduler.schedule(INTERVAL, this::start));
    }

    /** It begins in a moment, so that the reply which brought the answers leaves first. */
    public void compare(QueryId query, List<Answer> answers) {
        scheduler.schedule(Duration.ofMillis(1), () -> exchange(query, answers));
    }

    private void exchange(QueryId query, List<Answer> answers) {
        var samples = new ArrayList<Sample>();
        for (Answer answer : answers) {
            EntryHeader entry = answer.entry();
            Optional.ofNullable(byResource.get(entry.resource()))
                    .ifPresent(learning -> samples.add(new Sample(
                            entry.resource(),
                            entry.fingerprint(),
                            new Digest(entry.storedAtMillis(), ResultDigests.of(answer.results())),
                            learning.horizon())));
        }
        if (!samples.isEmpty()) {
            var unused = store.exchange(query, samples)
                    .thenAccept(earlier -> samples.forEach(sample -> Optional.ofNullable(earlier.get(sample.resource()))
                            .ifPresent(last -> Objects.requireNonNull(byResource.get(sample.resource()))
                                    .ttl()
                                    .compare(last, sample.digest()))));
        }
    }
}
