package io.longpole.engine.request;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.merge.PackedPage;
import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.ResourceUsage;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

/** What one resource gave to one search. */
public sealed interface ResourceResult {
    Resource source();

    Phase phase();

    /** How long the request waited for the resource, from the start of its tier. */
    Duration took();

    /** What the manager is told of it. */
    ResourceUsage usage();

    default String resource() {
        return source().name();
    }

    default Status status() {
        return phase().status;
    }

    /** Whether it was asked and did not answer. Being skipped or late is no failure. */
    default boolean isFailure() {
        return this instanceof Unanswered && status() != Status.SKIPPED && status() != Status.LATE;
    }

    /** Whether it was skipped for a reason that the same search would meet again, whatever the time and the budgets. */
    default boolean isUnneeded() {
        return phase() == Phase.NOT_NEEDED || phase() == Phase.NOT_ALLOWED || !isListed();
    }

    /** Whether a reply mentions it at all. */
    default boolean isListed() {
        return phase() != Phase.NO_SUCH_PAGE;
    }

    /** False for a stale answer, which has a call behind it. */
    default boolean savedACall() {
        return phase() == Phase.HIT || phase() == Phase.COLLAPSED;
    }

    /** Results, from the cache or from a call. */
    record Answered(Resource source, Phase phase, Duration took, EntryHeader entry, PackedPage page)
            implements ResourceResult {
        public List<PackedResult> results() {
            return page.results();
        }

        @Override
        public ResourceUsage usage() {
            return new ResourceUsage(
                    phase != Phase.MISS,
                    entry.latencyMicros(),
                    entry.isKeepable() ? entry.bytes() : ResourceUsage.NOT_KEPT,
                    entry.ttlMillis() != source.settings().ttl().toMillis() ? entry.ttlMillis() : 0,
                    phase == Phase.COLLAPSED ? took.toNanos() / 1_000 : 0);
        }

        /** False for a stale entry that replaced a failed call, which was waited for all the same. */
        public boolean isStraightFromTheCache() {
            return phase == Phase.HIT || phase == Phase.STALE;
        }

        /** About what it takes in memory, packed and encoded. */
        public int heapBytes() {
            return entry.bytes() + page.bytes();
        }

        public Answered asHit() {
            return new Answered(source, Phase.HIT, Duration.ZERO, entry, page);
        }
    }

    /**
     * No results, and why.
     *
     * @param isShared whether the call, if there was one, was another request's
     */
    record Unanswered(Resource source, Phase phase, Duration took, String reason, boolean isShared)
            implements ResourceResult {
        /** A resource that was not waited for. */
        public Unanswered(Resource source, Phase phase, String reason) {
            this(source, phase, Duration.ZERO, reason, false);
        }

        @Override
        public ResourceUsage usage() {
            long micros = wasCalled() ? took.toNanos() / 1_000 : 0;
            return new ResourceUsage(savedACall(), micros, 0, 0, savedACall() ? micros : 0);
        }

        @Override
        public boolean savedACall() {
            return isShared && wasCalled();
        }

        /** Whether the reply lacks what its request asked for. A route does not ask for more than satisfies it. */
        public boolean wasWanted() {
            return phase != Phase.NOT_NEEDED && phase != Phase.LATE && isListed();
        }

        /** If not, it has cost nothing. */
        public boolean wasCalled() {
            return phase == Phase.FAILED || phase == Phase.TIMED_OUT || phase == Phase.LATE;
        }
    }

    /** How the search came by the result. */
    enum Phase {
        HIT(Status.HIT),
        /** Past its TTL, and served without waiting for a call. */
        STALE(Status.STALE),
        /** Past its TTL, and served since the call failed, was late or was refused. */
        STALE_IF_ERROR(Status.STALE),
        MISS(Status.MISS),
        /** From a call that another request had started. */
        COLLAPSED(Status.COLLAPSED),
        TIMED_OUT(Status.TIMEOUT),
        FAILED(Status.ERROR),
        SUSPENDED(Status.SUSPENDED),
        /** The client allowed no call. */
        NOT_CACHED(Status.TIMEOUT),
        /** The resource is known not to take this query. */
        UNSUITABLE(Status.ERROR),
        /** Its tier reached its quorum while the call was under way. */
        LATE(Status.LATE),
        /** The route was satisfied without it. */
        NOT_NEEDED(Status.SKIPPED),
        /** The route's time was over before its tier began. */
        OUT_OF_TIME(Status.SKIPPED),
        /** A budget is spent, or could not be checked. */
        NO_BUDGET(Status.SKIPPED),
        /** The client may not ask it. */
        NOT_ALLOWED(Status.SKIPPED),
        /** It cannot page so far, and would only repeat its first page or fail. */
        NO_SUCH_PAGE(Status.SKIPPED);

        private final Status status;

        Phase(Status status) {
            this.status = status;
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
        SUSPENDED,
        SKIPPED,
        LATE;

        private final String label = name().toLowerCase(Locale.ROOT);

        /** Its name in a reply and in the request log. */
        public String label() {
            return label;
        }
    }
}
