package io.longpole.engine.fetch;

import io.longpole.engine.entry.CachedEntry;
import io.longpole.engine.entry.Lifetime;
import io.longpole.engine.guard.CallResult;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.merge.PackedPage;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Phase;
import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.store.StoredEntry;
import io.longpole.engine.time.Scheduler;
import io.longpole.input.settings.ResourceSettings;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;

/** A finished call, whichever broker made it. It ended at a moment of {@link Scheduler#nanoTime}. */
sealed interface FetchResult {
    long endNanos();

    /** What it gave to a request, which either led the call in this broker or joined it. */
    ResourceResult resultAfter(Duration waited, boolean isLeader);

    /** What this broker has to store. */
    default Optional<Own> toStore() {
        return this instanceof Own own && own.entry().header().isKeepable() ? Optional.of(own) : Optional.empty();
    }

    /** The answer to a call of this broker's. */
    record Own(Resource resource, StoredEntry entry, PackedPage page, CallStart start, long endNanos)
            implements FetchResult {
        static Own of(FillPermit permit, CallResult.Found found, CallStart start, StoreAccess access) {
            ResourceSettings resource = permit.resource().settings();
            Lifetime lifetime =
                    Lifetime.of(resource, permit.resource().learnedTtl().ttl(), found.page());
            permit.resource().latencies().add(found.latency().toNanos() / 1_000);
            PackedPage page = PackedPage.of(found.page().results(), found.page().details());
            ByteBuffer body = access.codec().encode(page);
            long nowMillis = access.scheduler().currentTimeMillis();
            long freshUntilMillis = nowMillis + lifetime.ttl().toMillis();
            var header = new EntryHeader(
                    resource.name(),
                    permit.lock().version(),
                    StoredEntry.sizeOf(permit.key(), body),
                    found.latency().toNanos() / 1_000,
                    resource.fee(),
                    nowMillis,
                    freshUntilMillis + lifetime.grace().toMillis(),
                    permit.lock().fingerprint(),
                    freshUntilMillis,
                    false);
            return new Own(
                    permit.resource(),
                    new StoredEntry(header, body),
                    page,
                    start,
                    access.scheduler().nanoTime());
        }

        @Override
        public ResourceResult resultAfter(Duration waited, boolean isLeader) {
            return new ResourceResult.Answered(
                    resource, isLeader ? Phase.MISS : Phase.COLLAPSED, waited, entry.header(), page);
        }
    }

    /** The answer to another broker's call. */
    record Borrowed(CachedEntry entry, long endNanos) implements FetchResult {
        @Override
        public ResourceResult resultAfter(Duration waited, boolean isLeader) {
            return entry.served(Phase.COLLAPSED, waited);
        }
    }

    /** No answer. It is borrowed if the call was another broker's. */
    record Failed(Resource resource, CallResult.Failed failure, long endNanos, boolean isBorrowed)
            implements FetchResult {
        @Override
        public ResourceResult resultAfter(Duration waited, boolean isLeader) {
            Phase phase = switch (failure.kind()) {
                case ERROR, UNREACHED -> Phase.FAILED;
                case TIMEOUT -> Phase.TIMED_OUT;
                case SUSPENDED -> Phase.SUSPENDED;
                case RESOURCE_BUDGET, CLIENT_BUDGET -> Phase.NO_BUDGET;
            };
            return new ResourceResult.Unanswered(resource, phase, waited, failure.reason(), isBorrowed || !isLeader);
        }
    }
}
