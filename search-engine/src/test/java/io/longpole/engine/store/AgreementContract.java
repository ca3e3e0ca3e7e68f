package io.longpole.engine.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.longpole.engine.store.AgreementStore.Digest;
import io.longpole.engine.store.AgreementStore.Sample;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What the engine relies on. The store in Redis and the one in memory both pass it. */
public abstract class AgreementContract {
    protected static final Duration HORIZON = Duration.ofDays(14);
    private static final QueryId KITE = new QueryKey("kite", Map.of()).id();

    protected abstract AgreementStore store();

    @Test
    void anAnswerIsExchangedForTheLastOfItsOwnQueryResourceAndSettings() {
        assertThat(exchange(KITE, "a", "one", 1)).isEmpty();
        assertThat(exchange(KITE, "a", "one", 2)).containsExactly(entry("a", new Digest(1, "abcd")));

        assertThat(exchange(new QueryKey("box", Map.of()).id(), "a", "one", 3)).isEmpty();
        assertThat(exchange(KITE, "b", "one", 3)).isEmpty();
        assertThat(exchange(KITE, "a", "two", 3)).isEmpty();
    }

    @Test
    void learnedStateIsReplacedOnlyByThoseWhoReadItsLatest() {
        assertThat(store().replaceLearned("a", "", "first", HORIZON).join()).isTrue();
        assertThat(store().replaceLearned("a", "", "rival", HORIZON).join()).isFalse();
        assertThat(store().replaceLearned("a", "first", "second", HORIZON).join())
                .isTrue();

        assertThat(store().readLearned(List.of("b", "a")).join()).containsExactly("", "second");
    }

    protected Map<String, Digest> exchange(QueryId query, String resource, String fingerprint, long timeMillis) {
        return store().exchange(
                        query, List.of(new Sample(resource, fingerprint, new Digest(timeMillis, "abcd"), HORIZON)))
                .join();
    }
}
