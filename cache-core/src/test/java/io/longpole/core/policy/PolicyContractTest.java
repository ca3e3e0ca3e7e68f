package io.longpole.core.policy;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.cost.CostModel;
import io.longpole.core.cost.HourlyPrices;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** What every policy promises. {@link TestCache} checks the capacity, the victims and the content after each event. */
class PolicyContractTest {
    private static final List<String> NAMES = Stream.concat(
                    Policies.names().stream(),
                    Stream.of("sdc:static-fc+adaptive", "sdc:static-freq+rl-gds", "sdc:static-stability+pdr"))
            .toList();

    @Property(tries = 40, seed = "1")
    void anyEventsLeaveItConsistentAndWithinCapacity(@ForAll("options") PolicyOptions options, @ForAll long seed) {
        for (String name : NAMES) {
            var traffic = new RandomTraffic(seed);
            var cache = new TestCache(name, options);
            if (seed % 2 == 0) {
                cache.restore(new Aging(List.of(1.0)), traffic.content());
            }

            send(150, traffic, cache);

            assertThat(cache.queries())
                    .as(name)
                    .allMatch(query -> !cache.cached(query).isEmpty());
        }
    }

    @Property(tries = 5, seed = "2")
    void sameEventsLeaveTheSameContent(@ForAll("options") PolicyOptions options, @ForAll long seed) {
        for (String name : NAMES) {
            var one = new TestCache(name, options);
            var other = new TestCache(name, options);

            send(150, new RandomTraffic(seed), one);
            send(150, new RandomTraffic(seed), other);

            assertThat(one.queries().stream().map(one::cachedEntries).toList())
                    .as(name)
                    .isEqualTo(
                            other.queries().stream().map(other::cachedEntries).toList());
        }
    }

    @Property(tries = 10, seed = "3")
    void dynamicPolicyWithRoomToSpareRestoresEverything(@ForAll long seed) {
        List<StoredQuery> content = new RandomTraffic(seed).content();
        for (String name : NAMES) {
            if (!Policies.needsTraining(name)) {
                var cache = new TestCache(name, TestCache.slots(200, RandomTraffic.RESOURCES));

                cache.restore(Aging.NONE, content);

                assertThat(content)
                        .as(name)
                        .allMatch(
                                stored -> cache.cached(stored.query()).equals(TestCache.resourcesOf(stored.cached())));
            }
        }
    }

    @Provide
    Arbitrary<PolicyOptions> options() {
        Arbitrary<Capacity> capacities = Arbitraries.oneOf(
                Arbitraries.longs().between(0, 30).map(Capacity::entries),
                Arbitraries.longs().between(0, 150).map(Capacity::bytes));
        Arbitrary<CostModel> costs = Arbitraries.of(
                CostModel.TIME,
                CostModel.MONEY,
                CostModel.blend(1, 5),
                CostModel.pricedTime(HourlyPrices.of(0, List.of(0.0, 1.0, 5.0))));
        return Combinators.combine(capacities, costs)
                .as((capacity, model) -> PolicyOptions.of(capacity, RandomTraffic.RESOURCES)
                        .withCosts(model)
                        .withListLength(4)
                        .withTraining(new RandomTraffic(1).training(model))
                        .withHindsight(new RandomTraffic(2).training(model)));
    }

    private static void send(int events, RandomTraffic traffic, TestCache cache) {
        for (int i = 0; i < events; i++) {
            traffic.sendEvent(cache);
        }
    }
}
