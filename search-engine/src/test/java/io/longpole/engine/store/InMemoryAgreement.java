package io.longpole.engine.store;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Beside an {@link InMemoryStore}, and in the same condition. It samples every query, and keeps the promises of {@link AgreementContract}. */
public final class InMemoryAgreement implements AgreementStore {
    private final InMemoryStore store;
    private final Map<String, Digest> digests = new HashMap<>();
    private final Map<String, String> learned = new HashMap<>();

    public InMemoryAgreement(InMemoryStore store) {
        this.store = store;
    }

    @Override
    public CompletableFuture<Map<String, Digest>> exchange(QueryId query, List<Sample> answers) {
        return store.answer(() -> {
            var earlier = new HashMap<String, Digest>();
            for (Sample answer : answers) {
                Optional.ofNullable(digests.put(query + answer.resource() + answer.fingerprint(), answer.digest()))
                        .ifPresent(last -> earlier.put(answer.resource(), last));
            }
            return earlier;
        });
    }

    @Override
    public CompletableFuture<List<String>> readLearned(List<String> names) {
        return store.answer(
                () -> names.stream().map(name -> learned.getOrDefault(name, "")).toList());
    }

    @Override
    public CompletableFuture<Boolean> replaceLearned(String name, String read, String next, Duration lifetime) {
        return store.answer(
                () -> read.isEmpty() ? learned.putIfAbsent(name, next) == null : learned.replace(name, read, next));
    }
}
