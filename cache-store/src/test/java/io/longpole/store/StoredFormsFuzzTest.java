package io.longpole.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.input.Fuzzer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is read from Redis is refused, or has numbers that a policy can add up. */
class StoredFormsFuzzTest {
    private static final String HEADER =
            "1f2e 321 250500 0.005 1700000000000 1700000060000 HydZxmCL fresh=1700000000500";
    private static final String ID = new QueryKey("kite", Map.of()).id().value();

    private final Fuzzer fuzzer = new Fuzzer();

    @Test
    void aDamagedHeaderIsRefusedOrUsable() {
        fuzzer.fuzz(HEADER, text -> {
            Optional<EntryHeader> header = EntryHeaders.decode("a", text);
            header.ifPresent(StoredFormsFuzzTest::assertUsable);
            return header.isPresent();
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1 -5 9 0.0 1 2 f",
                "1 5 -9 0.0 1 2 f",
                "1 5 9 NaN 1 2 f",
                "1 5 9 1e999 1 2 f",
                "1 5 9 -1.0 1 2 f",
                "1 5 9 0.0 -1 2 f",
                "1 5 9 0.0 9223372036854775807 2 f"
            })
    void aHeaderWithAnImpossibleNumberIsDamaged(String header) {
        assertThat(EntryHeaders.decode("a", header)).isEmpty();
    }

    @Test
    void aDamagedHeaderInAListCostsNoOther() {
        EntryHeader good = EntryHeaders.decode("z", HEADER).orElseThrow();
        fuzzer.fuzz("a " + HEADER, text -> {
            List<EntryHeader> headers = EntryHeaders.decodeAll("z " + HEADER + "," + text + ",z " + HEADER);
            assertThat(headers).startsWith(good).endsWith(good).hasSizeGreaterThan(1);
            return headers.size() > 2;
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"request", "late", "removal"})
    void aDamagedEventIsUsableOrMakesTheManagerReadTheShardAgain(String kind) {
        String good = "k=%s;q=%s;t=1700000000000;x=3;r=a,b;s=a %s;c=m 250500 321,h 9000 400 60000 12"
                .formatted(kind, ID, HEADER);
        fuzzer.fuzz(good, text -> {
            var fields = new HashMap<String, String>();
            for (String field : text.split(";", -1)) {
                String[] parts = field.split("=", 2);
                fields.put(parts[0], parts[parts.length - 1]);
            }
            try {
                Optional<Event> event = new EventReader().read(fields);
                event.ifPresent(StoredFormsFuzzTest::assertUsable);
                return event.isPresent();
            } catch (ShardLease.OutOfStepException e) {
                return false;
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "A", "A==", "AA=", "A+A", "A/A", "AéA", "AAAA"})
    void anIdOfAnotherLengthOrAlphabetIsDamage(String end) {
        Map<String, String> fields = Map.of("k", "removal", "q", ID.substring(3) + end);

        assertThatThrownBy(() -> new EventReader().read(fields)).hasMessage("an event is damaged");
    }

    private static void assertUsable(Event event) {
        if (event instanceof Event.Requested request) {
            assertUsable(request.query());
            request.stored().forEach(StoredFormsFuzzTest::assertUsable);
            assertThat(request.times()).isBetween(1, RequestReport.MAX_TIMES);
            for (ResourceUsage served : request.served()) {
                assertThat(List.of(served.latencyMicros(), served.waitedMicros()))
                        .allMatch(number -> number >= 0);
                assertThat(served.bytes()).isGreaterThanOrEqualTo(ResourceUsage.NOT_KEPT);
            }
        } else if (event instanceof Event.StoredLate late) {
            assertUsable(late.query());
            assertUsable(late.entry());
        } else if (event instanceof Event.Removed removed) {
            assertUsable(removed.query());
        }
    }

    private static void assertUsable(QueryId query) {
        assertThat(query.bits().toId()).isEqualTo(query);
    }

    private static void assertUsable(EntryHeader header) {
        assertThat(header.bytes()).isNotNegative();
        assertThat(header.latencyMicros()).isNotNegative();
        assertThat(header.fee()).isFinite().isGreaterThanOrEqualTo(0);
        assertThat(header.livingAtMost(Duration.ofHours(1)).freshUntilMillis())
                .isBetween(Math.min(header.storedAtMillis(), header.freshUntilMillis()), header.freshUntilMillis());
    }
}
