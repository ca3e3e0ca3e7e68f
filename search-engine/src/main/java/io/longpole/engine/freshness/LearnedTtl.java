package io.longpole.engine.freshness;

import io.longpole.core.freshness.TtlLearner;
import io.longpole.engine.store.AgreementStore;
import io.longpole.engine.store.AgreementStore.Digest;
import io.longpole.input.settings.ResourceSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * One resource's TTL, as all brokers have learned it. This broker's comparisons count here at once, and for the others once
 * they have been added to the shared state. Thread-safe.
 */
public final class LearnedTtl {
    /** More than a learner remembers. */
    private static final int MAX_UNSHARED = 256;

    private final String name;
    private final TtlLearner.Bounds bounds;
    private final List<Comparison> unshared = new ArrayList<>();
    private String shared = "";
    /** It is replaced, and never changed. */
    private volatile TtlLearner current;

    private record Comparison(long timeMillis, long ageMillis, double agreement) {}

    /** What was learned under other settings for the resource's request or mapping does not count. */
    public LearnedTtl(ResourceSettings resource, String fingerprint) {
        this.name = resource.name() + ":" + fingerprint;
        this.bounds = resource.ttlBounds();
        this.current = new TtlLearner(bounds);
    }

    /** That of its state in the store. */
    public String name() {
        return name;
    }

    /** That of a new entry. */
    public Duration ttl() {
        return current.ttl();
    }

    /** The longest for which an entry that was stored at this time is now served. */
    public Duration ttlOf(long storedAtMillis) {
        return current.ttlOf(storedAtMillis);
    }

    public List<TtlLearner.Point> agreementByAge() {
        return current.agreementByAge();
    }

    /** Goes on from a state that was read from the store. */
    public synchronized void follow(String state) {
        if (!state.equals(shared) || !unshared.isEmpty()) {
            shared = state;
            TtlLearner learner = TtlLearner.load(bounds, decode(state));
            unshared.forEach(one -> learner.observe(one.timeMillis(), one.ageMillis(), one.agreement()));
            current = learner;
        }
    }

    synchronized void compare(Digest earlier, Digest later) {
        long ageMillis = later.storedAtMillis() - earlier.storedAtMillis();
        if (!earlier.results().isEmpty() && ageMillis > 0 && unshared.size() < MAX_UNSHARED) {
            var one = new Comparison(
                    later.storedAtMillis(), ageMillis, ResultDigests.agreement(earlier.results(), later.results()));
            unshared.add(one);
            TtlLearner learner = TtlLearner.load(bounds, current.save());
            learner.observe(one.timeMillis(), one.ageMillis(), one.agreement());
            current = learner;
        }
    }

    /** Adds this broker's comparisons to the state that it last followed. If another broker was first, they wait their turn. */
    synchronized CompletableFuture<Boolean> share(AgreementStore store) {
        int count = unshared.size();
        if (count == 0) {
            return CompletableFuture.completedFuture(true);
        }
        return store.replaceLearned(name, shared, Base64.getEncoder().encodeToString(current.save()), bounds.horizon())
                // After a failure they may have arrived, and must not count twice.
                .whenComplete((isReplaced, failure) -> forget(failure != null || isReplaced ? count : 0));
    }

    private synchronized void forget(int comparisons) {
        unshared.subList(0, comparisons).clear();
    }

    private static byte[] decode(String state) {
        try {
            return Base64.getDecoder().decode(state);
        } catch (IllegalArgumentException e) {
            return new byte[0];
        }
    }
}
