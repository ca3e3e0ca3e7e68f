package io.longpole.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.policy.Aging;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryKey;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PackedRowsTest {
    private static final long NOW = 1_700_000_000_000L;

    @Test
    void rowsComeBackAsTheyWereWhateverTheirNumbers() {
        List<Snapshot.Row> rows = List.of(
                row("none", 0, 0),
                row(
                        "usual",
                        7,
                        NOW,
                        new EntryHeader(
                                "a", 0x1f2e, 321, 250_500, 0.005, NOW - 9, NOW + 60_000, "one", NOW + 500, true),
                        new EntryHeader("b", 0, 400, 9_000, 0, NOW + 9, NOW + 60_000, "two")),
                row(
                        "extreme",
                        Long.MAX_VALUE,
                        NOW,
                        new EntryHeader("a", -1, Integer.MAX_VALUE, Long.MAX_VALUE, 1e300, 0, Long.MAX_VALUE, "")));
        var packed = new PackedRows();

        packed.addAll(rows);

        assertThat(packed).containsExactlyElementsOf(rows);
    }

    private static Snapshot.Row row(String query, long frequency, long timeMillis, EntryHeader... entries) {
        return new Snapshot.Row(
                new QueryKey(query, Map.of()).id(),
                frequency,
                timeMillis,
                List.of("a", query),
                entries.length == 0 ? Aging.NONE : new Aging(List.of(12.5, -0.25)),
                List.of(entries));
    }
}
