package io.longpole.broker.search;

import io.longpole.broker.codec.ResultCodec;
import io.longpole.broker.connector.Question;
import io.longpole.broker.merge.PackedResult;
import io.longpole.broker.resource.Resource;
import io.longpole.input.settings.Freshness;
import io.longpole.store.EntryHeader;
import io.longpole.store.StoredEntry;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** An entry that was read from the store, and what it is still good for. */
record Cached(EntryHeader header, List<PackedResult> results) {
    /** The uses of an entry, from the best down. */
    enum Use {
        HIT,
        /** It is served at once, and fetched again behind the reply. */
        WHILE_REVALIDATING,
        /** It is served only if the call fails or is late. */
        IF_ERROR,
        NONE
    }

    /** Empty if the entry is damaged, or was made under other settings. */
    static Optional<Cached> of(StoredEntry entry, Resource resource, Question question, ResultCodec codec) {
        if (!resource.settings().isStored()
                || !entry.header().fingerprint().equals(resource.fingerprintFor(question))) {
            return Optional.empty();
        }
        // A ttl that was shortened applies to the entries stored before, too.
        EntryHeader header = entry.header().livingAtMost(resource.settings().ttl());
        return codec.decode(entry.body()).map(results -> new Cached(header, results));
    }

    Use useAt(long nowMillis, Freshness freshness, CacheControl client) {
        long overdueMillis = nowMillis - header.freshUntilMillis();
        if (nowMillis >= header.expiresAtMillis() || !client.accepts(header, nowMillis)) {
            return Use.NONE;
        }
        if (overdueMillis < 0) {
            return Use.HIT;
        }
        if (overdueMillis < freshness.staleWhileRevalidate().toMillis()) {
            return Use.WHILE_REVALIDATING;
        }
        return overdueMillis < freshness.staleIfError().toMillis() ? Use.IF_ERROR : Use.NONE;
    }

    Outcome.Answered served(Outcome.Status status, Duration waited) {
        return new Outcome.Answered(status, waited, header, results);
    }
}
