package io.longpole.core.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StandingTest {
    private static final ResourceSet BOTH = ResourceSet.of(0, 1);

    private final List<String> victims = new ArrayList<>();

    @ParameterizedTest
    @ValueSource(strings = {"gpacs", "el-gdsf", "ql-lcu"})
    void whatHasTheLowestValueIsWhatLeavesNext(String name) {
        Policy policy = Policies.create(name, PolicyOptions.of(Capacity.entries(4), 2));
        request(policy, 1, 10, 500);
        request(policy, 2, 800, 900);
        Standing cheap = policy.standing(1).orElseThrow();

        assertThat(policy.standing(2).orElseThrow().value().orElseThrow())
                .isGreaterThan(cheap.value().orElseThrow());
        assertThat(policy.standing(3)).isEmpty();
        assertThat(cheap.value()).isPresent().isEqualTo(cheap.lowestValue());

        request(policy, 3, 2_000, 2_000);
        assertThat(victims).startsWith("1 " + cheap.firstToLeave());
    }

    @ParameterizedTest
    @ValueSource(strings = {"ql-lru", "s3-fifo", "2p-lru"})
    void aPolicyThatGoesByOrderClaimsNoValue(String name) {
        Policy policy = Policies.create(name, PolicyOptions.of(Capacity.entries(100), 2));
        request(policy, 1, 10, 500);

        assertThat(policy.standing(1)).contains(Standing.unvalued(BOTH));
    }

    private void request(Policy policy, long query, double firstMillis, double secondMillis) {
        var entries =
                List.of(new Entry(0, firstMillis, 0, 1, Entry.NEVER), new Entry(1, secondMillis, 0, 1, Entry.NEVER));
        policy.onRequest(
                new Request(query, 0, BOTH, entries), (victim, resources) -> victims.add(victim + " " + resources));
    }
}
