package io.longpole.store;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.policy.Aging;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.input.Fuzzer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;

@AddLifecycleHook(Fuzzer.Seeded.class)
class StoredFormsPropertyTest {
    @Property
    void headersComeBackAsTheyWereWritten(@ForAll("headers") List<EntryHeader> headers) {
        String list = headers.stream()
                .map(header -> header.resource() + " " + EntryHeaders.encode(header))
                .collect(joining(","));

        assertThat(EntryHeaders.decodeAll(list)).isEqualTo(headers);
    }

    @Property
    void costsComeBackAsTheyWereWritten(@ForAll("costs") List<ResourceUsage> costs) {
        assertThat(ResourceUsages.decodeAll(ResourceUsages.encodeAll(costs))).isEqualTo(costs);
    }

    @Property
    void wordsAreThoseThatSplittingFinds(@ForAll("items") List<List<String>> items) {
        var found = new ArrayList<List<String>>();
        String list = items.stream().map(item -> String.join(" ", item)).collect(joining(","));
        for (var words = new Words(list); words.hasItem(); words.nextItem()) {
            var item = new ArrayList<String>();
            while (words.hasNext()) {
                item.add(words.next());
            }
            found.add(item);
        }

        assertThat(found).isEqualTo(items);
    }

    @Property
    void packedRowsComeBackAsTheyWere(
            @ForAll("headers") List<EntryHeader> entries,
            @ForAll long frequency,
            @ForAll long timeMillis,
            @ForAll double level) {
        QueryId query = new QueryKey("q" + frequency, Map.of()).id();
        List<Snapshot.Row> rows = List.of(
                new Snapshot.Row(query, frequency, timeMillis, List.of("a"), new Aging(List.of(level)), entries),
                new Snapshot.Row(query, timeMillis, frequency, List.of(), Aging.NONE, entries));
        var packed = new PackedRows();

        packed.addAll(rows);

        assertThat(packed).containsExactlyElementsOf(rows);
    }

    @Provide
    Arbitrary<List<EntryHeader>> headers() {
        Arbitrary<Long> times = Arbitraries.longs().between(0, 1L << 50);
        return Combinators.combine(
                        word(),
                        Arbitraries.longs(),
                        Arbitraries.integers().greaterOrEqual(0),
                        Arbitraries.longs().greaterOrEqual(0),
                        Arbitraries.doubles().between(0, 1e9).ofScale(9),
                        times,
                        times,
                        times.injectNull(0.5))
                .as((name, version, bytes, latency, fee, stored, expires, fresh) -> new EntryHeader(
                        name,
                        version,
                        bytes,
                        latency,
                        fee,
                        stored,
                        expires,
                        name,
                        fresh == null ? expires : fresh,
                        bytes % 2 == 0))
                .list()
                .ofMaxSize(4);
    }

    @Provide
    Arbitrary<List<ResourceUsage>> costs() {
        Arbitrary<Long> spans = Arbitraries.longs().greaterOrEqual(0);
        return Combinators.combine(
                        Arbitraries.of(true, false),
                        spans,
                        Arbitraries.integers().greaterOrEqual(ResourceUsage.NOT_KEPT),
                        spans,
                        spans)
                .as(ResourceUsage::new)
                .list()
                .ofMaxSize(4);
    }

    @Provide
    Arbitrary<List<List<String>>> items() {
        return word().list().ofMinSize(1).ofMaxSize(4).list().ofMaxSize(4);
    }

    private static Arbitrary<String> word() {
        return Arbitraries.strings()
                .alpha()
                .numeric()
                .withChars("-_")
                .ofMinLength(1)
                .ofMaxLength(8);
    }
}
