package io.longpole.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.policy.Aging;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.StoredEntry;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Format 1, spelt out. Users' Redis servers hold these very bytes, so the literals here must never change. */
class FormatOneTest extends StoreFixture {
    private static final String ID = "fEEwOfuyJI4rciNR2mPDh8rZUJeWRIf_";

    @Test
    void aStoreOfFormatOneOpensWhole() {
        String state = "format 1 shards 4 epoch 00ff sequence 9 entries 1 bytes 321 policy gpacs aging a1b2c3";
        redis.call("HSET", List.of(("lp:{1}:state " + state).split(" ")).toArray());
        redis.call("ZADD", "lp:{1}:queries", "0", ID);
        Map.of(
                        "query", "q=caf%C3%A9+au+lait&language=fr&pageno=2",
                        "frequency", "7",
                        "time", "1700000000000",
                        "asked", "a,b",
                        "aging", "a1b2c3 12.5",
                        "h:a", "1f2e 321 250500 0.005 1700000000000 1700003600000 AbC-_123",
                        "b:a", "the body",
                        "h:b", "- 400 9000 0.0 1700000000000 1700003600000 AbC-_456")
                .forEach((field, value) -> redis.call("HSET", "lp:{1}:q:" + ID, field, value));
        store = redis.store(4, ROOMY);
        var key = new QueryKey("café au lait", Map.of("pageno", "2", "language", "fr"));
        var header = new EntryHeader("a", 0x1f2e, 321, 250_500, 0.005, 1700000000000L, 1700003600000L, "AbC-_123");

        assertThat(key.description()).isEqualTo("q=caf%C3%A9+au+lait&language=fr&pageno=2");
        assertThat(await(store.lookUp(key.id(), BOTH)))
                .isEqualTo(Map.of("a", new StoredEntry(header, ByteBuffer.wrap("the body".getBytes(UTF_8)))));
        assertThat(await(store.usage())).isEqualTo(new Usage(1, 321, 1, 0));
        Snapshot.Row row =
                store.lease(1).acquire("gpacs", ROOMY).orElseThrow().queries().get(0);
        assertThat(row)
                .isEqualTo(
                        new Snapshot.Row(key.id(), 7, 1700000000000L, BOTH, new Aging(List.of(12.5)), row.entries()));
        assertThat(row.entries()).hasSize(2).contains(header);
    }
}
