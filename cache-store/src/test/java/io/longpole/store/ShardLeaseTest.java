package io.longpole.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;
import static org.awaitility.Awaitility.await;

import io.longpole.core.policy.Aging;
import io.longpole.core.policy.Capacity;
import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.engine.store.StoredEntry;
import io.longpole.store.ShardLease.OutOfStepException;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShardLeaseTest extends StoreFixture {
    private static final Duration BRIEFLY = Duration.ofMillis(1);
    private static final Aging AGED = new Aging(List.of(2.5));
    private static final Eviction NOTHING = new Eviction(List.of(), AGED, 0, 0);

    private ShardLease lease;

    @BeforeEach
    void takeTheLease() {
        lease = store.lease(0);
        acquire();
    }

    @Test
    void everyChangeArrivesAsAnEventInOrder() {
        StoredEntry onTime = entry("a", 10);
        StoredEntry late = entry("b", 900);
        write("cats", onTime);
        await(store.writeLate(request("cats"), late, CallStart.withoutRedis(System.nanoTime())));
        await(store.report(List.of(request("cats"))));
        await(store.purge(Optional.empty(), Optional.of("a")));

        assertThat(lease.read(BRIEFLY))
                .containsExactly(
                        new Event.Requested(id("cats"), 1_000, BOTH, List.of(onTime.header()), SERVED),
                        new Event.StoredLate(id("cats"), late.header(), true),
                        new Event.Requested(id("cats"), 1_000, BOTH, List.of(), SERVED),
                        new Event.Removed(id("cats"), List.of("a")),
                        new Event.Purged("", List.of("a")));
        assertThat(lease.read(BRIEFLY)).isEmpty();
    }

    @Test
    void oneReportStandsForManyHits() {
        write("cats", entry("a", 1));
        lease.read(BRIEFLY);

        await(store.report(List.of(hits("cats", 40), request("dogs"))));

        assertThat(lease.read(BRIEFLY))
                .containsExactly(
                        new Event.Requested(id("cats"), 1_000, BOTH, List.of(), SERVED, 40),
                        new Event.Requested(id("dogs"), 1_000, BOTH, List.of(), SERVED, 1));
        assertThat(acquire().queries().get(0).frequency()).isEqualTo(41);
    }

    @Test
    void aBacklogOfManyHitsIsReadInParts() {
        RequestReport many = hits("cats", 60_000);
        await(store.report(List.of(many, many, many)));

        assertThat(lease.read(BRIEFLY)).hasSize(2);
        lease.evict(new Eviction(List.of(), AGED, 0, 0));
        assertThat(lease.read(BRIEFLY)).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 300})
    void aBacklogArrivesWholeAndInOrderWhileEvictionsAreUnderWay(int hitsEach) {
        List<QueryId> reported = reportBacklog(2 * EventFetcher.BATCH + 7, hitsEach);

        var seen = new ArrayList<QueryId>();
        for (List<Event> events = lease.read(BRIEFLY); !events.isEmpty(); events = lease.read(BRIEFLY)) {
            events.forEach(event -> seen.add(((Event.Requested) event).query()));
            lease.startEviction(NOTHING);
        }

        assertThat(seen).isEqualTo(reported);
        assertThat(redis.call("XLEN", "lp:{0}:events").toInteger()).isOne();
    }

    @Test
    void anEventAfterAFetchAheadThatFoundNoneIsNotTakenForLost() {
        reportBacklog(EventFetcher.BATCH, 1);
        redis.call("CONFIG", "RESETSTAT");
        lease.read(BRIEFLY);
        Awaitility.await()
                .until(() -> redis.call("INFO", "commandstats").toString().contains("cmdstat_xread:calls=2,"));

        write("cats", entry("a", 1));
        lease.evict(NOTHING);

        assertThat(lease.read(BRIEFLY)).hasSize(1);
    }

    @Test
    void anEvictionsReplyIsComparedWithWhatHadBeenReadWhenItWasSent() {
        reportBacklog(2 * EventFetcher.BATCH, 1);
        lease.read(BRIEFLY);
        // The second batch, once read, is ahead of what this eviction's reply will report.
        redis.call("HSET", "lp:{0}:state", "sequence", Integer.toString(EventFetcher.BATCH));
        lease.startEviction(NOTHING);

        assertThat(lease.read(BRIEFLY)).hasSize(EventFetcher.BATCH);
        lease.awaitEviction();

        assertThatThrownBy(() -> lease.evict(NOTHING)).hasMessage("Redis has lost data");
    }

    @Test
    void aLeaseLostInABacklogStopsTheNextEviction() {
        StoredEntry entry = entry("a", 1);
        write("cats", entry);
        reportBacklog(EventFetcher.BATCH, 1);
        lease.read(BRIEFLY);
        redis.call("HSET", "lp:{0}:state", "holder", "another");
        var eviction = new Eviction(List.of(victim("cats", entry)), AGED, 0, 0);

        lease.startEviction(eviction);

        assertThat(lease.read(BRIEFLY)).hasSize(1);
        assertThatThrownBy(() -> lease.startEviction(eviction)).hasMessage("the lease was lost");
        assertThat(lookUp("cats")).containsOnlyKeys("a");
    }

    @Test
    void aFailedEvictionIsThrownByAReadThatFindsNoBacklog() {
        redis.call("FLUSHALL");

        lease.startEviction(NOTHING);

        assertThatThrownBy(() -> lease.read(BRIEFLY)).hasMessage("the lease was lost");
    }

    @Test
    void aNewSnapshotIsFreeOfWhatWasUnderWay() {
        reportBacklog(EventFetcher.BATCH + 1, 1);
        lease.read(BRIEFLY);
        redis.call("HSET", "lp:{0}:state", "holder", "another");
        lease.startEviction(NOTHING);

        acquire();

        assertThat(lease.read(BRIEFLY)).isEmpty();
    }

    @Test
    void anEvictionUnderWayDoesNotRenewAReleasedLease() {
        StoredEntry entry = entry("a", 1);
        write("cats", entry);
        // Redis then knows the script that releases, but the one that evicts must be sent twice.
        redis.call("SCRIPT", "FLUSH");
        store.lease(0).release();

        lease.startEviction(new Eviction(List.of(victim("cats", entry)), AGED, 0, 0));
        lease.release();

        assertThat(lookUp("cats")).isEmpty();
        assertThat(store.lease(0).isHeldByAnother()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"a", "b", "unknown"})
    void aQueryGoesWithItsLastEntryWhicheverSurvivorIsNamed(String survivor) {
        StoredEntry first = entry("a", 1);
        StoredEntry last = entry("b", 1);
        write("cats", first, last);

        evictNaming(survivor, first);
        assertThat(lookUp("cats")).containsOnlyKeys("b");

        evictNaming(survivor, last);
        assertThat(redis.strings("KEYS", "*:q*")).isEmpty();
    }

    @Test
    void victimsOfSeveralQueriesLoseOnlyWhatEachNames() {
        StoredEntry a = entry("a", 1);
        StoredEntry b = entry("b", 1);
        write("cats", a, b);
        write("dogs", a, b);
        var both = new Eviction.Victim(
                id("cats"), Map.of("a", a.header().version(), "b", b.header().version()));

        write("mice", a, b);
        lease.evict(new Eviction(List.of(both, victim("dogs", a), victim("mice", b)), AGED, -1, -1));

        assertThat(lookUp("dogs")).containsOnlyKeys("b");
        assertThat(lookUp("mice")).containsOnlyKeys("a");
        assertThat(await(store.usage())).isEqualTo(new Usage(2, 200, 2, 1));
    }

    @Test
    void victimsBeforeADamagedKeyAreCounted() {
        StoredEntry entry = entry("a", 1);
        write("cats", entry);
        write("dogs", entry);
        redis.call("SET", "lp:{0}:q:" + id("dogs").value(), "rubbish");
        var eviction = new Eviction(List.of(victim("cats", entry), victim("dogs", entry)), AGED, -1, -1);

        assertThatThrownBy(() -> lease.evict(eviction)).hasMessageContaining("WRONGTYPE");

        assertThat(await(store.usage())).isEqualTo(new Usage(1, 100, 1, 1));
    }

    @Test
    void aDamagedFrequencyStartsAgainAndLeavesNoGap() {
        write("cats", entry("a", 1));
        redis.call("HSET", "lp:{0}:q:" + id("cats").value(), "frequency", "damaged");

        await(store.report(List.of(hits("cats", 3), request("dogs"))));

        assertThat(lease.read(BRIEFLY)).hasSize(3);
        assertThat(acquire().queries().get(0).frequency()).isEqualTo(3);
    }

    @Test
    void anEventOfAnEarlierReleaseIsOneRequest() {
        String epoch = redis.call("HGET", "lp:{0}:state", "epoch").toString();
        String sequence = redis.call("HINCRBY", "lp:{0}:state", "sequence", "1").toString();
        String fields = "lp:{0}:events;*;e;%s;n;%s;k;request;q;%s;t;1000;r;a,b;s;;c;h 1500 300,m 9000 0"
                .formatted(epoch, sequence, id("cats").value());

        redis.call("XADD", List.of(fields.split(";", -1)).toArray());

        assertThat(lease.read(BRIEFLY))
                .containsExactly(new Event.Requested(
                        id("cats"),
                        1_000,
                        BOTH,
                        List.of(),
                        List.of(new ResourceUsage(true, 1_500, 300), new ResourceUsage(false, 9_000, 0)),
                        1));
    }

    @Test
    void aRewrittenEntrySurvivesTheEvictionOfItsOldVersion() {
        StoredEntry old = entry("a", 1);
        write("cats", old);
        write("cats", entry("a", 1));

        evict("cats", old);

        assertThat(lookUp("cats")).containsOnlyKeys("a");
    }

    @Test
    void anEvictionThatAFailoverUndidIsNoticed() {
        StoredEntry entry = entry("a", 1);
        write("cats", entry);
        redis.call("COPY", "lp:{0}:state", "replica");
        evict("cats", entry);

        redis.call("RENAME", "replica", "lp:{0}:state");

        assertThatThrownBy(() -> evict("cats", entry)).hasMessage("Redis has lost data");
    }

    @Test
    void aVictimWithADamagedHeaderLeavesNothingBehind() {
        StoredEntry entry = entry("a", 1);
        write("cats", entry);
        redis.call("HSET", "lp:{0}:q:" + id("cats").value(), "h:a", "damaged");

        evict("cats", entry);

        assertThat(redis.strings("KEYS", "*:q:*")).isEmpty();
    }

    @Test
    void onlyOneManagerHoldsTheLeaseAndADeposedOneDoesNoHarm() {
        StoredEntry entry = entry("a", 1);
        write("cats", entry);
        assertThat(store.lease(0).acquire("gpacs", ROOMY)).isEmpty();
        lease.release();
        assertThat(store.lease(0).acquire("gpacs", ROOMY)).isPresent();

        assertThatThrownBy(() -> evict("cats", entry)).hasMessage("the lease was lost");
        assertThat(lookUp("cats")).containsOnlyKeys("a");
    }

    @Test
    void aLeaseThatRanOutIsRenewedUnlessAnotherManagerHadItMeanwhile() {
        redis.call("DEL", "lp:{0}:lease");
        lease.evict(NOTHING);
        assertThat(store.lease(0).acquire("gpacs", ROOMY)).isEmpty();

        redis.call("DEL", "lp:{0}:lease");
        ShardLease other = store.lease(0);
        other.acquire("gpacs", ROOMY);
        other.release();

        assertThatThrownBy(() -> lease.evict(NOTHING)).hasMessage("the lease was lost");
    }

    @Test
    void aSnapshotHasFrequencyAgingAndTheCostOfEvictedEntries() {
        StoredEntry cheap = entry("a", 10);
        StoredEntry dear = entry("b", 900);
        write("cats", cheap, dear);
        evict("cats", cheap);
        await(store.report(List.of(request("cats"), request("cats"))));

        Snapshot snapshot = acquire();

        Snapshot.Row row = snapshot.queries().get(0);
        assertThat(snapshot.aging()).isEqualTo(AGED);
        assertThat(row).isEqualTo(new Snapshot.Row(id("cats"), 3, 1_000, BOTH, AGED, row.entries()));
        assertThat(row.entries())
                .contains(dear.header())
                .filteredOn(header -> !header.isCached())
                .extracting(EntryHeader::latencyMillis)
                .containsExactly(10.0);
        Snapshot underAnotherPolicy = lease.acquire("ql-lru", ROOMY).orElseThrow();
        assertThat(underAnotherPolicy.aging()).isEqualTo(Aging.NONE);
        assertThat(underAnotherPolicy.queries().get(0).aging()).isEqualTo(Aging.NONE);
    }

    @Test
    void aSnapshotTakenUnderWritesAndTheEventsAfterItNameEachQueryOnce() {
        IntStream.range(0, 1_000).forEach(i -> write("q" + i, entry("a", 1)));
        var writer = CompletableFuture.runAsync(() ->
                IntStream.range(1_000, 2_000).forEach(i -> write("q" + i, entry("a", 1))));

        var seen = new ArrayList<QueryId>();
        acquire().queries().forEach(row -> seen.add(row.query()));
        writer.join();
        for (int batch = 0; batch < 3; batch++) {
            lease.read(BRIEFLY).forEach(event -> seen.add(((Event.Requested) event).query()));
        }

        assertThat(seen).hasSize(2_000).doesNotHaveDuplicates();
    }

    @Test
    void lostEventsAreNoticed() {
        write("cats", entry("a", 1));
        write("dogs", entry("a", 1));
        redis.call("XTRIM", "lp:{0}:events", "MAXLEN", "1");
        assertThatThrownBy(() -> lease.read(BRIEFLY)).isInstanceOf(OutOfStepException.class);

        acquire();
        write("mice", entry("a", 1));
        redis.call("DEL", "lp:{0}:events");
        lease.evict(new Eviction(List.of(), AGED, 2, 200));
        assertThatThrownBy(() -> lease.read(BRIEFLY)).isInstanceOf(OutOfStepException.class);

        acquire();
        redis.call("HINCRBY", "lp:{0}:state", "sequence", "-1");
        assertThatThrownBy(() -> lease.evict(new Eviction(List.of(), AGED, 3, 300)))
                .hasMessage("Redis has lost data");
    }

    @Test
    void damageIsDroppedAndTheCountersMended() {
        List.of("cats", "dogs", "mice", "rats").forEach(query -> write(query, entry("a", 1)));
        redis.call("DEL", "lp:{0}:q:" + id("cats").value());
        redis.call("HSET", "lp:{0}:q:" + id("dogs").value(), "h:a", "rubbish");
        redis.call("SET", "lp:{0}:q:" + id("mice").value(), "rubbish");

        assertThat(acquire().queries()).extracting(Snapshot.Row::query).containsExactly(id("rats"));
        lease.evict(new Eviction(List.of(), AGED, 1, 100));

        assertThat(await(store.usage())).isEqualTo(new Usage(1, 100, 1, 1));
        assertThat(redis.strings("KEYS", "*:q:*")).hasSize(1);
    }

    @Test
    void aFullRedisRefusesWritesWholeButLetsAManagerInToEvict() {
        StoredEntry entry = entry("a", 1);
        write("cats", entry);
        lease.release();
        redis.call("CONFIG", "SET", "maxmemory", "1");

        assertThatThrownBy(() -> write("dogs", entry("a", 1))).hasMessageContaining("OOM");
        assertThat(acquire().queries()).hasSize(1);
        lease.evict(new Eviction(List.of(victim("cats", entry)), AGED, 0, 0));

        assertThat(redis.strings("KEYS", "*:q*")).isEmpty();
    }

    @Test
    void aChoiceIsChangedFieldByFieldEvenWhenRedisIsFull() {
        await(store.override(
                Map.of(AdminOverrides.Field.POLICY, "ql-lru", AdminOverrides.Field.CAPACITY, "9 entries")));
        redis.call("CONFIG", "SET", "maxmemory", "1");

        await(store.override(Map.of(AdminOverrides.Field.POLICY, "")));

        assertThat(await(store.overrides()))
                .isEqualTo(new AdminOverrides(Optional.empty(), Optional.of("9 entries"), ""));
    }

    @Test
    void theLeaseIsRenewedDuringLongWork() {
        Optional<Snapshot> rivals = lease.holdDuring(() -> {
            redis.call("DEL", "lp:{0}:lease");
            Awaitility.await().until(() -> redis.call("EXISTS", "lp:{0}:lease").toBoolean());
            return store.lease(0).acquire("gpacs", ROOMY);
        });

        assertThat(rivals).isEmpty();
    }

    @Test
    void onlyTheLeaseHolderLeavesNotesAndAFullRedisGoesWithout() {
        lease.writeNote("learned", Buffer.buffer(new byte[] {0, -1}));
        assertThatThrownBy(() -> store.lease(0).writeNote("learned", Buffer.buffer("other")))
                .isInstanceOf(OutOfStepException.class);
        redis.call("CONFIG", "SET", "maxmemory", "1");
        lease.writeNote("learned", Buffer.buffer("more"));

        assertThat(store.lease(0).readNote("learned")).contains(Buffer.buffer(new byte[] {0, -1}));
        assertThat(await(store.notes("unknown"))).isEmpty();
    }

    @Test
    void theManagersCapacityBindsTheBrokers() {
        lease.acquire("gpacs", Capacity.entries(0));

        assertThat(write("cats", entry("a", 1))).isZero();
    }

    private List<QueryId> reportBacklog(int events, int hitsEach) {
        List<RequestReport> reports = IntStream.range(0, events)
                .mapToObj(i -> hits("q" + i, hitsEach))
                .toList();
        await(store.report(reports));
        return reports.stream().map(report -> report.key().id()).toList();
    }

    private void evictNaming(String survivor, StoredEntry entry) {
        var victim = new Eviction.Victim(id("cats"), victim("cats", entry).versions(), Optional.of(survivor));
        lease.evict(new Eviction(List.of(victim), AGED, -1, -1));
    }

    private Snapshot acquire() {
        return lease.acquire("gpacs", ROOMY).orElseThrow();
    }

    /** Evicts without having read the events, so the totals given here are ignored. */
    private void evict(String query, StoredEntry entry) {
        lease.evict(new Eviction(List.of(victim(query, entry)), AGED, -1, -1));
    }

    private static Eviction.Victim victim(String query, StoredEntry entry) {
        return new Eviction.Victim(
                id(query), Map.of(entry.header().resource(), entry.header().version()));
    }

    private static RequestReport hits(String query, int times) {
        return request(query).repeated(times, 1_000);
    }
}
