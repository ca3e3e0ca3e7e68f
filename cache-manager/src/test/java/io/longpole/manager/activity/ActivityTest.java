package io.longpole.manager.activity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.manager.activity.Activity.Point;
import io.longpole.manager.index.ShardIndex.Removals;
import io.longpole.manager.shadow.Spending;
import io.longpole.manager.shadow.Traffic;
import io.longpole.store.Event;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ActivityTest {
    private static final long START = Instant.parse("2026-01-01T00:00:00Z").toEpochMilli();
    private static final List<String> RESOURCES = List.of("a", "b");
    private static final Capacity TEN = Capacity.entries(10);
    private static final Map<Character, ResourceUsage> CALLS = Map.of(
            '+',
            new ResourceUsage(false, 1_000, 500),
            '-',
            new ResourceUsage(false, 1_000, 0),
            's',
            new ResourceUsage(false, 0, 0),
            'h',
            new ResourceUsage(true, 1_000, 500),
            'n',
            new ResourceUsage(false, 1_000, ResourceUsage.NOT_KEPT));

    private final ResourceStatsTable resourceStats = ResourceStatsTable.of(RESOURCES, List.of(), START);
    private Activity.Restrictions restrictions = new Activity.Restrictions(Set.of(), Set.of("a"));

    @Test
    void shardsAreAddedUpAndAnIdleOneKeepsItsFill() {
        History busy = History.from(Optional.empty());
        History idle = History.from(Optional.empty());
        idle.add(START, Traffic.NONE, new Removals(0, 0), 10, TEN);
        busy.add(START + 5_000, traffic(4, 1), new Removals(2, 0), 2, TEN);
        busy.add(START + 9_999, traffic(4, 1), new Removals(1, 1), 5, TEN);

        assertThat(history(START + 16_000, busy.takeNote(START + 10_000), idle.takeNote(START + 5_000)))
                .containsExactly(
                        new Point("2026-01-01T00:00:00Z", 0, null, null, 0, 0, 0, 0, 100.0),
                        new Point("2026-01-01T00:00:05Z", 8, 75.0, 75.0, 2, 6, 3, 1, 75.0),
                        new Point("2026-01-01T00:00:10Z", 0, null, null, 0, 0, 0, 0, 75.0));
    }

    @Test
    void aHistoryStaysSmallAndOutlivesItsManager() {
        History first = History.from(Optional.empty());
        LongStream.range(0, 1_000)
                .forEach(i -> first.add(START + 5_000 * i, traffic(1, 1), new Removals(0, 0), 1, TEN));
        long end = START + 5_001_000;

        Buffer note = History.from(Optional.of(first.takeNote(end))).takeNote(end);

        assertThat(note.length()).isLessThan(12_000);
        assertThat(history(end, note)).hasSize(180).allMatch(point -> point.requests() == 1);
        assertThat(history(end, note.getBuffer(0, 30))).as("a damaged note").isEmpty();
    }

    @Test
    void aReportOfManyHitsCountsThemAll() {
        List<ResourceUsage> hits = List.of(CALLS.get('h'), CALLS.get('h'));
        request(0, CALLS.get('+'), CALLS.get('h'));

        resourceStats.observe(
                List.of(new Event.Requested(new QueryKey("q", Map.of()).id(), START, RESOURCES, List.of(), hits, 9)),
                START);

        assertThat(resources(START)).extracting(Activity.Resource::hitRate).containsExactly(90.0, 100.0);
    }

    @Test
    void theLongPoleIsTheSlowestMissAndNotTheSlowestHit() {
        request(0, new ResourceUsage(false, 100_000, 500), new ResourceUsage(true, 900_000, 500));
        request(0, new ResourceUsage(false, 100_000, 500), new ResourceUsage(false, 300_000, 500));

        List<Activity.Resource> resources = resources(START);

        assertThat(resources).extracting(Activity.Resource::waitShare).containsExactly(25.0, 75.0);
        assertThat(resources).extracting(Activity.Resource::hitRate).containsExactly(0.0, 50.0);
        assertThat(resources.get(1).medianMs()).isCloseTo(300, withinPercentage(10));
    }

    @Test
    void recentLatenciesOutweighOldOnes() {
        LongStream.range(0, 100).forEach(i -> request(0, new ResourceUsage(false, 10_000, 500), CALLS.get('h')));
        request(900_000, new ResourceUsage(false, 800_000, 500), CALLS.get('h'));

        assertThat(resources(START + 900_000).get(0).medianMs()).isCloseTo(800, withinPercentage(10));
    }

    /** A call is answered (+), answered but not kept (n), unanswered (-), not made for a suspension (s), or spared by a hit (h). */
    @ParameterizedTest
    @CsvSource({
        "+++, 0, HEALTHY",
        "+++, 301, IDLE",
        "hhh, 0, IDLE",
        "+++-, 0, DEGRADED",
        "+--, 0, FAILING",
        "--+, 0, DEGRADED",
        "--sh, 0, SUSPENDED",
        "s+, 0, HEALTHY",
        "nnn, 0, HEALTHY"
    })
    void healthFollowsTheLatestCalls(String calls, int secondsLater, Health expected) {
        for (int i = 0; i < calls.length(); i++) {
            request(i, CALLS.get(calls.charAt(i)), CALLS.get('h'));
        }

        assertThat(resources(START + 1_000L * secondsLater).get(0).health()).isEqualTo(expected);
    }

    @Test
    void withoutARateLimitOnlyARunningSuspensionShowsAsOne() {
        restrictions = new Activity.Restrictions(Set.of("b"), Set.of());
        request(0, CALLS.get('+'), CALLS.get('+'));
        request(1, CALLS.get('s'), CALLS.get('h'));

        assertThat(resources(START + 1))
                .extracting(Activity.Resource::health)
                .containsExactly(Health.HEALTHY, Health.SUSPENDED);
    }

    private void request(long afterMillis, ResourceUsage a, ResourceUsage b) {
        long time = START + afterMillis;
        resourceStats.observe(
                List.of(new Event.Requested(
                        new QueryKey("q", Map.of()).id(), time, RESOURCES, List.of(), List.of(a, b))),
                time);
    }

    private List<Activity.Resource> resources(long nowMillis) {
        ResourceStatsTable sum = ResourceStatsTable.of(
                RESOURCES, List.of(resourceStats.encode(Map.of()), Buffer.buffer("damaged")), nowMillis);
        return Activity.of(List.of(), sum, restrictions, Duration.ZERO, nowMillis)
                .resources();
    }

    private List<Point> history(long nowMillis, Buffer... notes) {
        return Activity.of(List.of(notes), resourceStats, restrictions, Duration.ZERO, nowMillis)
                .history();
    }

    /** Each miss is one call of a second. */
    private static Traffic traffic(int requests, int misses) {
        return new Traffic(
                new Spending(requests, requests, 1e3 * requests, 0, 0),
                new Spending(misses, misses, 1e3 * misses, 0, 0));
    }
}
