package io.longpole.manager.index;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.policy.ResourceSet;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryKey;
import java.util.Map;
import org.junit.jupiter.api.Test;

class IndexedQueryTest {
    @Test
    void eachEntryKeepsItsFiguresAsOthersComeAndGo() {
        var indexed = new IndexedQuery(new QueryKey("cats", Map.of()).id().bits(), 1);

        indexed.put(63, header(1));
        indexed.put(0, header(2));
        indexed.put(7, header(3));
        indexed.put(63, header(4));
        indexed.remove(ResourceSet.of(0, 9));
        indexed.put(2, header(5));

        assertThat(indexed.cached().stream().mapToLong(indexed::version)).containsExactly(5L, 3L, 4L);
        assertThat(indexed.cached().stream().mapToLong(indexed::bytes)).containsExactly(500L, 300L, 400L);
        assertThat(indexed.firstExpiryMillis()).isEqualTo(3_000);
        assertThat(indexed.expiredAt(4_000)).isEqualTo(ResourceSet.of(7, 63));
    }

    private static EntryHeader header(int version) {
        return new EntryHeader("any", version, 100 * version, 0, 0, 0, 1_000L * version, "");
    }
}
