package io.longpole.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.store.AgreementContract;
import io.longpole.engine.store.AgreementStore;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.QueryKey;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SharedAgreementTest extends AgreementContract {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private AgreementStore store;

    @BeforeEach
    void emptyStore() {
        redis.call("FLUSHALL");
        store = new SharedAgreement(redis.shards(2));
    }

    @Override
    protected AgreementStore store() {
        return store;
    }

    @Test
    void aFloodOfNewQueriesNeitherGrowsTheSampleNorDisplacesItBeforeTheHorizon() {
        exchange(idOf(0), "a", "print", 1);

        IntStream.range(1, 20_000).forEach(query -> exchange(idOf(query), "a", "print", 2));

        assertThat(redis.call("HLEN", "lp:{0}:digests:a").toLong()
                        + redis.call("HLEN", "lp:{1}:digests:a").toLong())
                .isBetween(4_000L, 4_096L);
        assertThat(exchange(idOf(0), "a", "print", 3)).isNotEmpty();
        assertThat(exchange(idOf(19_999), "a", "print", 3)).isEmpty();
        exchange(idOf(19_999), "a", "print", 4 + HORIZON.toMillis());
        assertThat(exchange(idOf(19_999), "a", "print", 5 + HORIZON.toMillis())).isNotEmpty();
    }

    private static QueryId idOf(int query) {
        return new QueryKey("query " + query, Map.of()).id();
    }
}
