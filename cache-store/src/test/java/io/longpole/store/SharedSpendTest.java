package io.longpole.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.engine.store.Account;
import io.longpole.engine.store.Charge;
import io.longpole.engine.store.Reservation;
import io.longpole.engine.store.SpendContract;
import io.longpole.engine.store.SpendStore;
import io.longpole.input.settings.Budget;
import io.longpole.input.settings.RedisSettings;
import io.longpole.store.redis.RedisClient;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each {@link SharedSpend} stands for a broker. */
class SharedSpendTest extends SpendContract {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final Clock CLOCK = Clock.fixed(DAY.atStartOfDay().toInstant(ZoneOffset.UTC), ZoneOffset.UTC);
    private static final Charge CHARGE = charge(DAY, RESOURCE);
    private static final String MONTH = "lp:{0}:spend:2026-03";

    private SharedSpend first;
    private SharedSpend second;

    @BeforeEach
    void emptyStore() {
        redis.call("FLUSHALL");
        Shards shards = redis.shards(2);
        first = new SharedSpend(shards, CLOCK);
        second = new SharedSpend(shards, CLOCK);
        settle();
        // As if the pause of a new store were long over.
        redis.call("HSET", "lp:{0}:spend", "since", 1);
    }

    @Override
    protected SpendStore spend() {
        return first;
    }

    @Override
    protected void settle() {
        // The first may only finish a batch that was under way.
        sync(first);
        sync(first);
    }

    @Test
    void brokersThatAllAskAtOnceGetJustTheBudget() {
        List<CompletableFuture<Reservation>> asked = IntStream.range(0, 200)
                .mapToObj(i -> (i % 2 == 0 ? first : second).reserve(CHARGE))
                .toList();

        assertThat(asked)
                .map(CompletableFuture::join)
                .filteredOn(Reservation.Granted.class::isInstance)
                .hasSize(5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flush", "restart"})
    void afterALossNobodyReservesUntilThoseWhoKnowHavePutTheSpendBack(String loss) {
        granted(first, 3, CHARGE);

        if (loss.equals("flush")) {
            redis.call("FLUSHALL");
        } else {
            redis.stop();
            redis.start();
            eventually(() -> sync(second));
        }

        assertThat(second.reserve(CHARGE).join()).isInstanceOf(Reservation.Paused.class);
        sync(first);
        awaitEndOfPause(second);
        assertThat(granted(second, 5, CHARGE)).isEqualTo(2);
    }

    @Test
    void aReplicaThatWasBehindHandsOutNothingAgain() {
        try (var group = TestRedisGroup.sentinel()) {
            RedisSettings settings = TestRedis.settings(group.settings());
            var client = new RedisClient(redis.vertx(), settings.access(), settings.timeout());
            var spender = new SharedSpend(new Shards(client, settings), CLOCK);
            var other = new SharedSpend(new Shards(client, settings), CLOCK);
            TestRedisProcess replica = group.servers().get(1);
            awaitEndOfPause(spender);
            granted(spender, 3, CHARGE);
            eventually(() -> assertThat(replica.<String>ask(admin -> admin.hget(MONTH, "charged:resource:same-name")))
                    .isEqualTo("300000000"));

            group.servers().get(0).kill();
            eventually(() -> assertThat(replica.isPrimary()).isTrue());
            replica.ask(admin -> admin.hset(MONTH, "charged:resource:same-name", "100000000"));

            eventually(() -> assertThat(other.reserve(CHARGE).join()).isInstanceOf(Reservation.Paused.class));
            awaitEndOfPause(spender);
            assertThat(granted(other, 5, CHARGE)).isEqualTo(2);
            client.close();
        }
    }

    @Test
    void ofABrokerThatIsGoneOnlyWhatNoOtherHadSeenIsLost() {
        granted(first, 3, CHARGE);
        sync(second);
        granted(first, 1, CHARGE);

        redis.call("FLUSHALL");
        awaitEndOfPause(second);

        assertThat(granted(second, 5, CHARGE)).isEqualTo(2);
    }

    @Test
    void aReshardKeepsTheSpendEvenForBrokersThatAreNew() {
        granted(first, 3, CHARGE);

        redis.reshard().to(5, progress -> {});

        assertThat(granted(new SharedSpend(redis.shards(5), CLOCK), 5, CHARGE)).isEqualTo(2);
    }

    @Test
    void aBudgetThatIsSetLaterOrChangesItsPeriodCountsWhatWasSpent() {
        first.add(
                SpendStore.Counter.CHARGED,
                charge(DAY, new Account(RESOURCE.kind(), RESOURCE.name(), Optional.empty())));
        settle();

        assertThat(granted(second, 5, charge(DAY, account(RESOURCE.kind(), "0.3", Budget.Period.DAY))))
                .isEqualTo(2);
        assertThat(granted(second, 5, CHARGE)).isEqualTo(2);
    }

    @Test
    void whatIsAddedDuringAnOutageCountsOnceAfterIt() {
        redis.stop();
        first.add(SpendStore.Counter.CHARGED, CHARGE);
        first.add(SpendStore.Counter.SAVED, CHARGE);
        assertThatThrownBy(() -> sync(first)).isInstanceOf(RuntimeException.class);
        redis.start();
        eventually(() -> sync(second));

        IntStream.range(0, 10)
                .mapToObj(i -> first.sync().subscribeAsCompletionStage())
                .toList()
                .forEach(CompletableFuture::join);
        settle();

        assertThat(first.totalsOf(RESOURCE)).isEqualTo(new SharedSpend.Totals(CHARGE.fee(), CHARGE.fee()));
    }

    @Test
    void aFullRedisOrADamagedCounterStopsNoReservation() {
        granted(first, 3, CHARGE);
        redis.call("HSET", MONTH, "charged:resource:same-name", "many");
        redis.call("CONFIG", "SET", "maxmemory", 1);
        try {
            assertThat(granted(first, 5, CHARGE)).isEqualTo(2);
        } finally {
            redis.call("CONFIG", "SET", "maxmemory", 0);
        }
    }

    private static Duration sync(SharedSpend spend) {
        return spend.sync().await().atMost(TestRedisProcess.MAX_WAIT);
    }

    private static void awaitEndOfPause(SharedSpend spend) {
        eventually(() -> assertThat(sync(spend)).isZero());
    }

    private static void eventually(ThrowingRunnable check) {
        Awaitility.await().atMost(TestRedisProcess.MAX_WAIT).ignoreExceptions().untilAsserted(check);
    }
}
