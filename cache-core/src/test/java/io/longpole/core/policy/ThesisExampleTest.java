package io.longpole.core.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Table 3.1 of Bakkal's thesis: three queries fill the cache, and a fourth needs four slots. */
class ThesisExampleTest {
    private static final double[][] COSTS = {{5, 12, 20, 22}, {7, 24, 6, 28}, {4, 5, 18, 15}, {1, 1, 1, 1}};
    private static final ResourceSet ALL = ResourceSet.first(4);

    @ParameterizedTest
    @CsvSource({
        "ql-lcu, 18",
        "rl-lcu, 21",
        "el-optimal, 12",
        "el-lcu, 16",
        "gpacs-e1:lcu, 12",
        "gpacs-e2:lcu, 12",
        "gpacs, 12"
    })
    void evictionAddsTheMissCostThatTheThesisGives(String name, double expected) {
        Policy policy = Policies.create(name, PolicyOptions.of(Capacity.entries(12), 4));

        for (int query = 0; query < COSTS.length; query++) {
            policy.onRequest(new Request(query, 0, ALL, entriesOf(query)), (victim, resources) -> {});
        }

        assertThat(IntStream.range(0, COSTS.length)
                        .mapToDouble(query -> missCost(policy, query))
                        .sum())
                .isEqualTo(expected);
        assertThat(policy.used()).isEqualTo(12);
    }

    private static List<Entry> entriesOf(int query) {
        return ALL.stream()
                .mapToObj(resource -> new Entry(resource, COSTS[query][resource], 0, 1, Entry.NEVER))
                .toList();
    }

    private static double missCost(Policy policy, int query) {
        return ALL.minus(policy.cached(query)).stream()
                .mapToDouble(resource -> COSTS[query][resource])
                .max()
                .orElse(0);
    }
}
