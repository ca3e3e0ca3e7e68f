package io.longpole.core.policy;

import static io.longpole.core.policy.TestCache.slots;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class TwoPartLruTest {
    @Test
    void onlyACostlyHitEscapesTheNewcomers() {
        var cache = new TestCache("2p-lru", slots(5, 1).withPromotionThreshold(50));
        cache.ask(1, 100);
        cache.ask(1, 100);
        cache.ask(2, 10);
        cache.ask(2, 10);
        cache.ask(3, 100);

        cache.askEach(4, 5, 6);

        assertThat(cache.queries()).containsExactly(1L, 4L, 5L, 6L);
    }

    @Test
    void expensivePartEvictsItsLeastRecent() {
        var cache = new TestCache("2p-lru", slots(5, 1));

        cache.askEach(1, 1, 2, 2, 1, 3, 3);

        assertThat(cache.queries()).containsExactly(1L, 3L);
    }
}
