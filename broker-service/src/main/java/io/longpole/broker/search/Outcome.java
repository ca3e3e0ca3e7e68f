package io.longpole.broker.search;

import io.longpole.broker.merge.PackedResult;
import io.longpole.store.EntryHeader;
import io.longpole.store.Served;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** What one resource gave to one reply. */
public sealed interface Outcome {
    String resource();

    Status status();

    /** How long the request waited for the resource. */
    Duration took();

    /** What the manager is told of it. */
    Served served(Duration usualTtl);

    /** Results, from the cache or from a call. */
    record Answered(Status status, Duration took, EntryHeader entry, List<PackedResult> results) implements Outcome {
        @Override
        public String resource() {
            return entry.resource();
        }

        @Override
        public Served served(Duration usualTtl) {

            return new Served(
                    status != Status.MISS,
                    entry.latencyMicros(),
                    entry.isKeepable() ? entry.bytes() : Served.NOT_KEPT,
                    entry.ttlMillis() < usualTtl.toMillis() ? entry.ttlMillis() : 0,
                    status == Status.COLLAPSED ? took.toNanos() / 1_000 : 0);
        }

        /** False for a stale entry that stood in for a call, which was waited for all the same. */
        public boolean isStraightFromTheCache() {
            return status == Status.HIT || (status == Status.STALE && took.isZero());
        }

        /** About what it takes in memory, packed and encoded. */
        int heapBytes() {
            return entry.bytes()
                    + results.stream().mapToInt(PackedResult::packedBytes).sum();
        }

        Answered asHit() {
            return new Answered(Status.HIT, Duration.ZERO, entry, results);
        }
    }

    /** No results, and why. */
    record Unanswered(String resource, Status status, Duration took, String reason) implements Outcome {
        @Override
        public Served served(Duration usualTtl) {
            return new Served(false, isUncalled() ? 0 : took.toNanos() / 1_000, 0);
        }

        /** Whether it was settled without a call, and so at no cost. */
        boolean isUncalled() {
            return status == Status.SUSPENDED || took.isZero();
        }
    }

    /** The statuses of the public reply. */
    enum Status {
        HIT,
        MISS,
        STALE,
        COLLAPSED,
        TIMEOUT,
        ERROR,
        SUSPENDED;

        private final String label = name().toLowerCase(Locale.ROOT);

        /** Its name in a reply and in the request log. */
        public String label() {
            return label;
        }
    }
}
