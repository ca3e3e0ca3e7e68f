package io.longpole.broker.fanout;

import static java.util.Comparator.comparingLong;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.broker.fanout.Flights.Seat;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A timeout of two seconds, on a manual clock. */
class PatienceTest {
    private static final long NEVER = 1_000_000;

    private record Alarm(long atNanos, Runnable action) {}

    private final Queue<Alarm> alarms = new PriorityQueue<>(comparingLong(Alarm::atNanos));
    private long nowNanos;
    private int sent;

    private final Timers timers = (delay, action) -> {
        var alarm = new Alarm(nowNanos + delay.toNanos(), action);
        alarms.add(alarm);
        return () -> alarms.remove(alarm);
    };
    private final MeterRegistry metrics = new SimpleMeterRegistry();
    private final Patience.Source source = new Patience.Source(Duration.ofSeconds(2), timers, () -> nowNanos, metrics);
    private final Patience patience = source.fresh();

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # behaviour                              | commands take      | ends at | spent
            quick commands are all awaited           | 10 20 30           | 60      | false
            a frozen Redis costs one timeout         | 9000 9000 9000     | 2000    | true
            slow answers count towards the timeout   | 1400 1400 9000     | 2000    | true
            so do those that are shorter than a step | 200 200 200 9000   | 2000    | true
            """)
    void commandsInTurnShareOneTimeout(String behaviour, String commands, long endMillis, boolean isSpent) {
        String[] millis = commands.split(" ", -1);
        for (String each : millis) {
            finish(patience.read(command(Long.parseLong(each)), false));
        }

        assertThat(nowMillis()).as(behaviour).isEqualTo(endMillis);
        assertThat(patience.isSpent()).isEqualTo(isSpent);
        assertThat(sent).as("all are sent").isEqualTo(millis.length);
        assertThat(metrics.counter("longpole.redis.failures").count()).isEqualTo(isSpent ? 1 : 0);
    }

    @Test
    void commandsThatOverlapEndTogether() {
        CompletableFuture<Boolean> first = patience.read(command(NEVER), false);
        pass(1_900);

        assertThat(finish(patience.read(command(NEVER), false))).isFalse();

        assertThat(finish(first)).isFalse();
        assertThat(nowMillis()).isEqualTo(2_000);
    }

    @Test
    void theTimeBetweenCommandsIsFree() {
        finish(patience.read(command(900), false));
        pass(60_000);

        assertThat(finish(patience.write(command(900), false))).isTrue();
    }

    @Test
    void aStallOfOurOwnCostsOneStep() {
        CompletableFuture<Boolean> reply = patience.read(command(1_000), false);
        nowNanos += Duration.ofSeconds(10).toNanos();

        assertThat(finish(reply)).isTrue();
        assertThat(patience.isSpent()).isFalse();
    }

    @Test
    void ofManyPollsOnlyTheLastIsCharged() {
        for (int i = 0; i < 100; i++) {
            assertThat(finish(patience.poll(command(300), false))).isTrue();
        }
        finish(patience.write(command(NEVER), false));

        assertThat(nowMillis()).isEqualTo(100 * 300 + 1_700);
    }

    @Test
    void waitingForAnothersCommandCounts() {
        finish(patience.read(command(500), false));
        CompletableFuture<Boolean> others = source.fresh().read(command(NEVER), false);

        finish(patience.await(others, false));
        finish(patience.read(command(NEVER), false));

        assertThat(nowMillis()).isEqualTo(2_000);
        assertThat(others).isNotDone();
    }

    @ParameterizedTest
    @CsvSource({"1200, 9000", "9000, 9000", "1200, 500"})
    void theWaitsOfTheLeaderOfAJoinedCallCount(long ownMillis, long leadersMillis) {
        var flights = new Flights<String, Boolean>();
        finish(patience.read(command(ownMillis), false));
        Patience leader = source.fresh();
        Seat<Boolean> led = flights.board("key", leader);
        var unused = leader.read(command(leadersMillis), false).thenAccept(led.call()::complete);

        finish(flights.board("key", patience).call());
        finish(patience.write(command(NEVER), false));

        assertThat(nowMillis()).isEqualTo(2_000);
    }

    private Uni<Boolean> command(long millis) {
        return Uni.createFrom().emitter(reply -> {
            sent++;
            timers.schedule(Duration.ofMillis(millis), () -> reply.complete(true));
        });
    }

    private void pass(long millis) {
        finish(timers.after(Duration.ofMillis(millis)));
    }

    private boolean finish(CompletableFuture<Boolean> future) {
        while (!future.isDone()) {
            Alarm next = alarms.remove();
            nowNanos = Math.max(nowNanos, next.atNanos());
            next.action().run();
        }
        return future.join();
    }

    private long nowMillis() {
        return Duration.ofNanos(nowNanos).toMillis();
    }
}
