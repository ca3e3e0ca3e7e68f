package io.longpole.store;

import io.longpole.input.settings.ResourceSettings;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;

/** One resource's answer to a query. The store does not look into the body. */
public record StoredEntry(EntryHeader header, Buffer body) {
    /**
     * About what Redis spends on an entry besides its body. Counting it, and the query's text, keeps empty answers from
     * filling Redis while they take none of the capacity.
     */
    private static final int OVERHEAD_BYTES = 200;

    /** An entry for an answer that has just arrived. */
    public static StoredEntry fresh(
            QueryKey key, ResourceSettings resource, String fingerprint, Buffer body, Duration latency, Instant now) {
        return new StoredEntry(
                new EntryHeader(
                        resource.name(),
                        ThreadLocalRandom.current().nextLong(1, Long.MAX_VALUE),
                        body.length() + key.description().length() + OVERHEAD_BYTES,
                        latency.toNanos() / 1_000,
                        resource.fee(),
                        now.toEpochMilli(),
                        now.plus(resource.ttl()).toEpochMilli(),
                        fingerprint),
                body);
    }
}
