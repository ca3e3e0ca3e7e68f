package io.longpole.engine.store;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** What brokers share in order to learn TTLs. No method blocks, any thread may call them, and any future may fail. */
public interface AgreementStore {

    /**
     * Remembers digests of a query's new answers, and gives those of its last ones, by resource. It remembers only a sample of
     * the queries.
     */
    CompletableFuture<Map<String, Digest>> exchange(QueryId query, List<Sample> answers);

    /** The saved state of each of these learners, in their order. It is empty where there is none. */
    CompletableFuture<List<String>> readLearned(List<String> names);

    /** Replaces a learner's state, unless that is no longer the one that was read. Tells whether it did. */
    CompletableFuture<Boolean> replaceLearned(String name, String read, String next, Duration lifetime);

    /**
     * An answer, in a few bytes.
     *
     * @param results four hexadecimal digits for each
     */
    record Digest(long storedAtMillis, String results) {}

    /**
     * A new answer. It is never compared with one that has another fingerprint.
     *
     * @param horizon for how long it keeps its place in the sample from other queries
     */
    record Sample(String resource, String fingerprint, Digest digest, Duration horizon) {}
}
