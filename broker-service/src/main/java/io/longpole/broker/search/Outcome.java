package io.longpole.broker.search;

import io.longpole.broker.resource.Result;
import io.longpole.store.EntryHeader;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** What one resource gave to one reply. */
public sealed interface Outcome {
    String resource();

    Status status();

    /** How long the request waited for the resource. */
    Duration took();

    /** Results, from the cache or from a call. */
    record Answered(Status status, Duration took, EntryHeader entry, List<Result> results) implements Outcome {
        @Override
        public String resource() {
            return entry.resource();
        }

        Answered asHit() {
            return new Answered(Status.HIT, Duration.ZERO, entry, results);
        }
    }

    /** No results, and why. */
    record Unanswered(String resource, Status status, Duration took, String reason) implements Outcome {}

    /** The statuses of the public reply. */
    enum Status {
        HIT,
        MISS,
        COLLAPSED,
        TIMEOUT,
        ERROR,
        SUSPENDED;

        /** Its name in a reply and in the request log. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
