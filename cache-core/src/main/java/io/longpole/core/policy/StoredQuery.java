package io.longpole.core.policy;

import java.util.List;

/**
 * What the store remembers of a cached query, from which a policy is restored.
 *
 * @param frequency its requests since it entered the cache
 * @param aging the policy's aging at its last request
 * @param asked the resources that its last request named
 * @param cached its entries, at least one
 * @param absent the entries that it once had, whose costs a request would pay again
 */
public record StoredQuery(
        long query,
        long frequency,
        long lastRequestMillis,
        Aging aging,
        ResourceSet asked,
        List<Entry> cached,
        List<Entry> absent) {}
