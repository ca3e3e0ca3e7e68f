package io.longpole.core.policy;

import static io.longpole.core.policy.TestCache.slots;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class S3FifoTest {
    private final TestCache cache = new TestCache("s3-fifo", slots(10, 1));

    @Test
    void queryHitTwiceSurvivesAScan() {
        cache.askEach(1, 1, 1, 2, 2);

        scan(100, 150);

        assertThat(cache.queries()).contains(1L).doesNotContain(2L);
    }

    @Test
    void ghostAdmitsAQueryThatReturnsSoonButNotOneThatReturnsLate() {
        cache.askEach(1);
        scan(100, 130);
        cache.askEach(2);
        scan(130, 142);

        cache.askEach(1, 2);
        scan(200, 250);

        assertThat(cache.queries()).contains(2L).doesNotContain(1L);
    }

    private void scan(long from, long to) {
        cache.askEach(LongStream.range(from, to).toArray());
    }
}
