package io.longpole.core.policy;

import static io.longpole.core.policy.Replay.zipf;
import static io.longpole.core.policy.TestCache.slots;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class LearnedStateTest {
    private static final byte[] SAVED = savedAfter(3_000, zipf(0, 1_000));

    @Test
    void historyDecidesWhatARestoreIntoASmallerCacheKeeps() {
        var cache = new TestCache("adaptive", slots(10, 1));

        cache.policy().loadLearned(SAVED);
        cache.restore(
                Aging.NONE,
                LongStream.range(0, 100)
                        .mapToObj(query -> TestCache.stored(query, 1))
                        .toList());

        assertThat(cache.queries()).hasSize(10).contains(0L, 1L, 2L);
    }

    @Test
    void learnedPatternAppliesAtOnceToQueriesNeverSeen() {
        var resumed = new Replay("adaptive", slots(50, 1));
        var cold = new Replay("adaptive", slots(50, 1));

        resumed.policy().loadLearned(savedAfter(4_000, eachTwice(0)));

        assertThat(resumed.send(400, eachTwice(1_000_000))).isGreaterThan(cold.send(400, eachTwice(1_000_000)));
    }

    @Test
    void damagedBytesAreRefusedAndChangeNothing() {
        byte[] flipped = SAVED.clone();
        flipped[flipped.length / 2] ^= 1;
        Policy policy = Policies.create("adaptive", slots(10, 1));
        byte[] before = policy.saveLearned().orElseThrow();

        for (byte[] damaged : List.of(new byte[0], new byte[8], flipped, Arrays.copyOf(SAVED, SAVED.length - 1))) {
            assertThatIllegalArgumentException().isThrownBy(() -> policy.loadLearned(damaged));
        }

        assertThat(policy.saveLearned().orElseThrow()).isEqualTo(before);
    }

    @Test
    void anotherVersionIsRefused() {
        byte[] newer = SAVED.clone();
        newer[3]++;
        var checksum = new CRC32C();
        checksum.update(newer, 0, newer.length - Integer.BYTES);
        ByteBuffer.wrap(newer).putInt(newer.length - Integer.BYTES, (int) checksum.getValue());

        assertThatIllegalArgumentException()
                .isThrownBy(() -> Policies.create("adaptive", slots(10, 1)).loadLearned(newer))
                .withMessageContaining("another release");
    }

    @Test
    void memoryAndSavedSizeStayBoundedUnderEndlessNewQueries() {
        var forgotten = new AtomicLong();
        var history = new QueryHistory(lastRequest -> forgotten.incrementAndGet());
        var access = new AccessFeatures();
        int queries = 3 * history.limit();

        for (long query = 1; query <= queries; query++) {
            access.begin(query, 0);
            history.write(query, access, query);
        }

        assertThat(queries - forgotten.get()).isBetween(history.limit() * 99L / 100, (long) history.limit());
        assertThat(history.read(queries, access)).isTrue();
        assertThat(QueryHistory.BYTES_PER_QUERY).isLessThan(64);
        assertThat(history.mostSavedBytes()).isLessThan(1 << 20);
    }

    @Test
    void policyThatLearnsNothingSavesNothing() {
        assertThat(Policies.create("gpacs", slots(10, 1)).saveLearned()).isEmpty();
    }

    /** Each query comes back once, after 41 requests, and then never again: the opposite of what the prior expects. */
    private static LongSupplier eachTwice(long firstId) {
        var requests = new AtomicLong();
        return () -> {
            long request = requests.getAndIncrement();
            return firstId + request / 2 + (request % 2 == 0 ? 20 : 0);
        };
    }

    private static byte[] savedAfter(int requests, LongSupplier traffic) {
        var replay = new Replay("adaptive", slots(100, 1));
        replay.send(requests, traffic);
        return replay.policy().saveLearned().orElseThrow();
    }
}
