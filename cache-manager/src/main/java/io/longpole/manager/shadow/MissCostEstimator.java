package io.longpole.manager.shadow;

import static java.util.stream.Collectors.toMap;

import io.longpole.core.cost.CostModel;
import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Tier;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import io.longpole.store.Event;
import java.util.List;
import java.util.Map;

/** What a miss would have cost, and what it would have stored. */
final class MissCostEstimator {
    /** A shadow deletes nothing, so any version that counts as cached will do. */
    private static final long ANY_VERSION = 1;

    private record Terms(double waitLimitMillis, double fee, long ttlMillis, long staleMillis) {}

    private final CostModel costs;
    private final Map<String, Terms> terms;
    private final Terms unknown;

    MissCostEstimator(Settings settings, CostModel costs) {
        this.costs = costs;
        this.terms = settings.resources().stream()
                .collect(toMap(
                        ResourceSettings::name,
                        resource -> new Terms(
                                (double) resource.waitLimit().toMillis(),
                                resource.fee(),
                                resource.ttl().toMillis(),
                                resource.freshness().staleWhileRevalidate().toMillis())));
        this.unknown = new Terms(Double.MAX_VALUE, 0, settings.cache().ttl().toMillis(), 0);
    }

    /** The request's spending, had it called the resources at these places in its list. */
    Spending spending(Event.Requested request, List<Tier> tiers, ResourceSet called) {
        int calls = 0;
        double money = 0;
        var waitMillis = new double[request.served().size()];
        for (int i = 0; i < waitMillis.length; i++) {
            ResourceUsage served = request.served().get(i);
            if (!called.contains(i)) {
                // Sharing another's call spares the call, but only part of the wait.
                waitMillis[i] = Math.min(served.waitedMicros(), served.latencyMicros()) / 1e3;
            } else {
                Terms resource = terms.getOrDefault(request.asked().get(i), unknown);
                calls++;
                // However slow a resource is, no request waits for it past its limit.
                waitMillis[i] = Math.min(served.latencyMicros() / 1e3, resource.waitLimitMillis());
                // A late or failed call is paid for too. Only a suspended resource, which took no time, was not called.
                money += served.latencyMicros() > 0 ? resource.fee() : 0;
            }
        }
        double waited = Tier.totalWait(
                tiers,
                place -> waitMillis[place],
                place -> request.served().get(place).answers() || (waitMillis[place] == 0 && !called.contains(place)));
        long limitMillis =
                waitMillis.length == 0 ? 0 : request.served().get(0).place().limitMillis();
        waited = limitMillis > 0 ? Math.min(waited, (double) limitMillis) : waited;
        return new Spending(
                Math.min(calls, 1), calls, waited, money, costs.missCost(waited, money, request.timeMillis()));
    }

    /** The entry that a miss of the resource at this place would have stored. */
    EntryHeader entry(Event.Requested request, int place) {
        String name = request.asked().get(place);
        ResourceUsage served = request.served().get(place);
        Terms resource = terms.getOrDefault(name, unknown);
        long now = request.timeMillis();
        long ttlMillis = served.ttlMillis() > 0 ? served.ttlMillis() : resource.ttlMillis();
        return new EntryHeader(
                name,
                ANY_VERSION,
                served.bytes(),
                served.latencyMicros(),
                resource.fee(),
                now,
                now + ttlMillis + (ttlMillis < resource.ttlMillis() ? 0 : resource.staleMillis()),
                "");
    }

    /** A live entry as a shadow keeps it: for as long as it spares a request its wait, and not as a stand-in for errors. */
    EntryHeader whileServed(EntryHeader live) {
        long staleMillis = Math.min(
                live.expiresAtMillis() - live.freshUntilMillis(),
                terms.getOrDefault(live.resource(), unknown).staleMillis());
        var served = new EntryHeader(
                live.resource(),
                live.version(),
                live.bytes(),
                live.latencyMicros(),
                live.fee(),
                live.storedAtMillis(),
                live.freshUntilMillis() + staleMillis,
                live.fingerprint());
        return live.isSpare() ? served.asSpare() : served;
    }

    /** A call that kept nobody waiting. */
    Spending renewal(EntryHeader entry) {
        return unawaitedCall(entry.fee(), entry.storedAtMillis());
    }

    Spending renewal(Event.RenewalFailed call) {
        return unawaitedCall(terms.getOrDefault(call.resource(), unknown).fee(), call.timeMillis());
    }

    private Spending unawaitedCall(double fee, long timeMillis) {
        return new Spending(0, 1, 0, fee, costs.missCost(0, fee, timeMillis));
    }
}
