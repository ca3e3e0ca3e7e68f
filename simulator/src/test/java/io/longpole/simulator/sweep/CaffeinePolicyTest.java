package io.longpole.simulator.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Entry;
import io.longpole.core.policy.PolicyOptions;
import io.longpole.core.policy.Request;
import io.longpole.core.policy.ResourceSet;
import io.longpole.core.policy.Victims;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CaffeinePolicyTest {
    private static final int BYTES = 7;

    @Test
    void holdsExactlyWhatWasStoredAndNotEvictedWithinItsCapacity() {
        var policy = new CaffeinePolicy(PolicyOptions.of(Capacity.bytes(200), 3), false);
        var stored = new ResourceSet[40];
        Arrays.fill(stored, ResourceSet.EMPTY);
        Victims victims = (query, resources) -> {
            assertThat(resources).isEqualTo(stored[(int) query]);
            stored[(int) query] = ResourceSet.EMPTY;
        };
        var random = new Random(1);

        for (int step = 0; step < 2_000; step++) {
            int query = random.nextInt(stored.length);
            ResourceSet some = ResourceSet.of(random.nextInt(4), random.nextInt(4));
            if (step % 5 == 0) {
                stored[query] = stored[query].minus(some);
                policy.onRemoval(query, some);
            } else {
                List<Entry> missed = some.minus(stored[query]).stream()
                        .mapToObj(resource -> new Entry(resource, 1, 0, BYTES, Entry.NEVER))
                        .toList();
                stored[query] = stored[query].union(some);
                policy.onRequest(new Request(query, step, some, missed), victims);
            }

            assertThat(policy.cached(query)).isEqualTo(stored[query]);
            assertThat(policy.used())
                    .isEqualTo(BYTES
                            * Stream.of(stored).mapToLong(ResourceSet::size).sum())
                    .isLessThanOrEqualTo(200);
        }
    }
}
