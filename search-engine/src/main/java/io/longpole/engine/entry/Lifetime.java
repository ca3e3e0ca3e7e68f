package io.longpole.engine.entry;

import io.longpole.engine.request.CacheControl;
import io.longpole.engine.upstream.Page;
import io.longpole.input.settings.Freshness;
import io.longpole.input.settings.ResourceSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * For how long an answer may be kept.
 *
 * @param grace the time after its TTL for which it may still be served stale
 */
public record Lifetime(Duration ttl, Duration grace) {
    private static final Lifetime NONE = new Lifetime(Duration.ZERO, Duration.ZERO);

    /** The TTL is the one in force, which is the resource's own unless a longer one has been learned. */
    public static Lifetime of(ResourceSettings resource, Duration learnedTtl, Page page) {
        Freshness freshness = resource.freshness();
        CacheControl upstream =
                freshness.followsUpstream() ? CacheControl.parse(page.cacheControl()) : CacheControl.NONE;
        // Where headers are forwarded the key tells users apart, which is all that "private" asks for.
        boolean isForOneUser =
                upstream.isPrivate() && resource.forwardedHeaders().isEmpty();
        if (!resource.isStored() || upstream.noStore() || upstream.noCache() || isForOneUser) {
            return NONE;
        }
        var limits = new ArrayList<>(List.of(learnedTtl));
        upstream.maxAge().ifPresent(maxAge -> limits.add(maxAge.minus(page.age())));
        if (page.details().isPartial()) {
            limits.addAll(List.of(freshness.ttl(), freshness.partialTtl()));
        }
        if (page.isEmpty()) {
            limits.addAll(List.of(freshness.ttl(), freshness.emptyTtl()));
        }
        Duration ttl = Collections.min(limits);
        // A stale empty answer would show an outage as no results, and a user's own would outlast their access.
        boolean mayGoStale = !upstream.mustRevalidate()
                && !page.isEmpty()
                && resource.forwardedHeaders().isEmpty();
        return ttl.toMillis() <= 0 ? NONE : new Lifetime(ttl, mayGoStale ? freshness.grace() : Duration.ZERO);
    }
}
