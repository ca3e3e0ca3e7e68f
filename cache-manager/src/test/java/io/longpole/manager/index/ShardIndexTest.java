package io.longpole.manager.index;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.core.policy.Aging;
import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Policy;
import io.longpole.core.policy.ResourceSet;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.QueryKey;
import io.longpole.input.settings.Settings;
import io.longpole.manager.training.PolicyFactory;
import io.longpole.store.Eviction.Victim;
import io.longpole.store.Snapshot;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class ShardIndexTest {
    private static final List<String> RESOURCES = List.of("a", "b", "c");
    private static final Snapshot EMPTY = new Snapshot(Aging.NONE, List.of());
    private static final QueryId CATS = new QueryKey("cats", Map.of()).id();

    private final ShardIndex index = new ShardIndex(roomyPolicy(), RESOURCES, EMPTY);

    @Test
    void aQueryThatLosesEntriesInStepsIsOneVictimThatNamesASurvivor() {
        store(index, entry("a", 1, 10), entry("b", 2, 20), entry("c", 3, 30));

        index.expire(10);
        index.expire(20);

        assertThat(index.takeEviction().victims())
                .containsExactly(new Victim(CATS, Map.of("a", 1L, "b", 2L), Optional.of("c")));
        assertThat(index.takeEviction().victims()).isEmpty();
    }

    @Test
    void anEntryThatGoesTwiceIsNamedByItsLastVersion() {
        store(index, entry("a", 1, 10));
        index.expire(10);
        store(index, entry("a", 2, 20));
        index.expire(20);

        assertThat(index.takeEviction().victims()).containsExactly(new Victim(CATS, Map.of("a", 2L)));
    }

    @Test
    void anEntryThatExpiresSoonerThanTheOthersMovesItsQueryUpOnce() {
        store(index, entry("a", 1, 30), entry("b", 2, 10));

        index.expire(10);
        assertThat(index.cachedAmong(CATS.bits(), RESOURCES)).isEqualTo(ResourceSet.of(0));

        index.expire(30);
        assertThat(index.hasExpired(Long.MAX_VALUE)).isFalse();
    }

    @Test
    void cachedResourcesAreFoundInAnyList() {
        store(index, entry("a", 1, 10), entry("new", 2, 10));

        assertThat(index.cachedAmong(CATS.bits(), List.of("b", "a"))).isEqualTo(ResourceSet.of(1));
        assertThat(index.cachedAmong(CATS.bits(), List.of("new", "b"))).isEqualTo(ResourceSet.of(0));
    }

    @Test
    void aShadowKeepsNoVictims() {
        var shadow = ShardIndex.ofShadow(roomyPolicy(), RESOURCES, EMPTY);
        store(shadow, entry("a", 1, 10));

        shadow.expire(10);

        assertThat(shadow.isCached(CATS, "a")).isFalse();
        assertThat(shadow.takeEviction().victims()).isEmpty();
    }

    private static void store(ShardIndex into, EntryHeader... entries) {
        into.request(CATS.bits(), 0, RESOURCES, List.of(entries), 1);
    }

    private static EntryHeader entry(String resource, long version, long expiresAtMillis) {
        return new EntryHeader(resource, version, 100, 1_000, 0, 0, expiresAtMillis, "");
    }

    private static Policy roomyPolicy() {
        Settings settings = Settings.load(Optional.empty(), Map.of("LONGPOLE_RESOURCES_A_TYPE", "mock"));
        return new PolicyFactory(settings, 1).create("gpacs", 0, Capacity.entries(100), Optional.empty());
    }
}
