package io.longpole.core.policy;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * Evicts what is expected to save the least cost for the room and time that it takes.
 *
 * <p>That expectation is a product. The first factor is GPACS's (Bakkal 2015): the cost per unit of size of the query's
 * cheapest {@link Prefixes prefix}, here over latencies that a {@link LatencyModel} has cleared of noise. The second
 * replaces the guess F^K + L with a measurement, in the manner of LHD (Beckmann, Chen and Cidon 2018): the hits that the
 * query promises at its present age, from a {@link ReuseModel} that learns as requests arrive. A newcomer competes like
 * any other query, and so may lose some or all of its entries at once.
 *
 * <p>Between calls, the table and the sampler hold the same queries, each has a cached entry and is valued, and
 * {@code used} is the sum of their sizes.
 */
final class AdaptivePolicy implements Policy {
    /** With every so many requests, one resident is valued afresh by what has been learned since. */
    private static final int REQUESTS_PER_REVIEW = 8;

    private final PolicyOptions options;
    private final RandomGenerator random;
    private final QueryTable<AdaptiveQuery> queries = new QueryTable<>();
    private final VictimSampler sampler;
    private final AccessFeatures access = new AccessFeatures();
    private ReuseModel reuse;
    private LatencyModel latencies;
    private long used;

    AdaptivePolicy(PolicyOptions options) {
        this.options = options;
        random = new SplittableRandom(options.seed());
        sampler = new VictimSampler();
        reuse = new ReuseModel(random);
        latencies = new LatencyModel();
    }

    @Override
    public void onRequest(Request request, Victims victims) {
        reuse.count(request.query(), request.timeMillis(), access);
        latencies.observe(request.stored(), access, reuse.now());
        reuse.remember(request.query(), access, sampler.size());

        AdaptiveQuery query = queries.computeIfAbsent(request.query(), AdaptiveQuery::new);
        updateForecast(query, request.asked());
        reuse.learn(query.known);
        store(query, request.stored(), victims);
        if (reuse.now() % REQUESTS_PER_REVIEW == 0 && sampler.size() > 0) {
            review(sampler.next());
        }
        evictToFit(victims);
    }

    @Override
    public void onLateEntry(long id, long timeMillis, Entry entry, Victims victims) {
        if (!reuse.recall(id, access)) {
            access.begin(reuse.now(), timeMillis);
        }
        latencies.observe(List.of(entry), access, reuse.now());
        reuse.remember(id, access, sampler.size());

        AdaptiveQuery query = queries.computeIfAbsent(id, AdaptiveQuery::new);
        if (query.isEmpty()) {
            updateForecast(query, ResourceSet.of(entry.resource()));
        }
        store(query, List.of(entry), victims);
        evictToFit(victims);
    }

    @Override
    public void onRemoval(long id, ResourceSet resources) {
        AdaptiveQuery query = queries.get(id);
        if (query != null) {
            drop(query, resources.bits());
        }
    }

    @Override
    public void restore(Aging aging, List<StoredQuery> content, Victims victims) {
        for (StoredQuery stored : content) {
            latencies.observeEarlier(stored.cached());
            latencies.observeEarlier(stored.absent());
        }
        long request = reuse.now() - content.size();
        for (StoredQuery stored : content) {
            request++;
            if (!reuse.recall(stored.query(), access)) {
                access.assume(
                        request, stored.lastRequestMillis(), Math.max(1, stored.frequency()), 4L * content.size());
                reuse.remember(stored.query(), access, content.size());
            }
            AdaptiveQuery query = queries.computeIfAbsent(stored.query(), AdaptiveQuery::new);
            updateForecast(query, stored.asked());
            query.measure(stored.absent(), latencies);
            used -= query.size();
            query.store(stored.absent(), options);
            query.drop(query.cached());
            store(query, stored.cached(), victims);
        }
        evictToFit(victims);
    }

    @Override
    public ResourceSet cached(long id) {
        return CachedQuery.resourcesOf(queries.get(id));
    }

    @Override
    public long used() {
        return used;
    }

    @Override
    public Optional<Standing> standing(long id) {
        return Optional.ofNullable(queries.get(id)).map(query -> {
            float logValue = query.logValue(reuse.now());
            float lowest = Math.min(logValue, sampler.lowestLogValueSeen());
            return Standing.valued(query.firstToLeave, Math.pow(2, logValue), Math.pow(2, lowest));
        });
    }

    @Override
    public Optional<byte[]> saveLearned() {
        return Optional.of(new LearnedState(reuse, latencies).toBytes());
    }

    @Override
    public void loadLearned(byte[] saved) {
        if (sampler.size() > 0) {
            throw new IllegalStateException("learned state must be loaded before the cache's content");
        }
        LearnedState state = LearnedState.fromBytes(saved, random);
        reuse = state.reuse();
        latencies = state.latencies();
    }

    /** Forecasts a query's return from the access features at hand. */
    private void updateForecast(AdaptiveQuery query, ResourceSet asked) {
        // The hour of the next request is unknown, so waiting is taken at its mean price.
        query.requested(asked, options.costs().timeWeight());
        query.lastRequest = access.lastRequest;
        reuse.describe(access, query.known);
        reuse.forecast(query.known, query.forecast);
    }

    private void store(AdaptiveQuery query, List<Entry> entries, Victims victims) {
        used -= query.size();
        query.store(entries, options);
        query.measure(entries, latencies);
        query.estimateLatencies(latencies);
        used += query.size();
        long oversized = query.largerThan(options.capacity().amount());
        drop(query, oversized);
        if (oversized != 0) {
            victims.evict(query.id, ResourceSet.ofBits(oversized));
        }
    }

    private void review(AdaptiveQuery query) {
        query.compact();
        reuse.forecast(query.known, query.forecast);
        query.estimateLatencies(latencies);
        revalue(query);
    }

    private void revalue(AdaptiveQuery query) {
        query.revalue();
        sampler.update(query, reuse.now());
    }

    private void evictToFit(Victims victims) {
        while (used > options.capacity().amount()) {
            AdaptiveQuery victim = sampler.lowest(reuse.now());
            long resources = victim.firstToLeave;
            drop(victim, resources);
            victims.evict(victim.id, ResourceSet.ofBits(resources));
        }
    }

    private void drop(AdaptiveQuery query, long resources) {
        used -= query.drop(resources);
        if (query.isEmpty()) {
            sampler.remove(query);
            queries.remove(query);
        } else {
            revalue(query);
        }
    }
}
