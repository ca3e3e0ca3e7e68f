package io.longpole.engine.entry;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.merge.PackedPage;
import io.longpole.engine.request.CacheControl;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.store.EntryCodec;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.StoredEntry;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.Freshness;
import java.time.Duration;
import java.util.Optional;

/** An entry that was read from the store, and what it is still good for. */
public record CachedEntry(Resource resource, EntryHeader header, PackedPage page) {
    /** The uses of an entry, from the best down. */
    public enum Use {
        HIT,
        /** It is served at once, and fetched again behind the reply. */
        WHILE_REVALIDATING,
        /** It is served only if the call fails or is late. */
        IF_ERROR,
        NONE
    }

    /** Empty if the entry is damaged, or was made under other settings. */
    public static Optional<CachedEntry> of(
            StoredEntry entry, Resource resource, UpstreamQuery query, EntryCodec codec) {
        if (!resource.settings().isStored() || !entry.header().fingerprint().equals(resource.fingerprintFor(query))) {
            return Optional.empty();
        }
        // A TTL that has been shortened, in the settings or by learning, applies to the entries stored before, too.
        EntryHeader header = entry.header()
                .livingAtMost(resource.learnedTtl().ttlOf(entry.header().storedAtMillis()));
        return codec.decode(entry.body()).map(page -> new CachedEntry(resource, header, page));
    }

    public Use useAt(long nowMillis, CacheControl client) {
        Freshness freshness = resource.settings().freshness();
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

    public ResourceResult.Answered served(ResourceResult.Phase phase, Duration waited) {
        return new ResourceResult.Answered(resource, phase, waited, header, page);
    }
}
