package io.longpole.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.time.ManualScheduler;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A timeout of two seconds, on a manual clock. */
class RedisTimeoutBudgetTest {
    private static final long NEVER = 1_000_000;

    private final ManualScheduler scheduler = new ManualScheduler();
    private final CountingListener failures = new CountingListener();
    private final RedisTimeoutBudget budget = newBudget();
    private int sent;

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
            finish(budget.read(command(Long.parseLong(each)), false));
        }

        assertThat(nowMillis()).as(behaviour).isEqualTo(endMillis);
        assertThat(budget.isSpent()).isEqualTo(isSpent);
        assertThat(sent).as("all are sent").isEqualTo(millis.length);
        assertThat(failures.count).isEqualTo(isSpent ? 1 : 0);
    }

    @Test
    void commandsThatOverlapEndTogether() {
        CompletableFuture<Boolean> first = budget.read(command(NEVER), false);
        pass(1_900);

        assertThat(finish(budget.read(command(NEVER), false))).isFalse();

        assertThat(finish(first)).isFalse();
        assertThat(nowMillis()).isEqualTo(2_000);
    }

    @Test
    void theTimeBetweenCommandsIsFree() {
        finish(budget.read(command(900), false));
        pass(60_000);

        assertThat(finish(budget.write(command(900), false))).isTrue();
    }

    @Test
    void aStallOfOurOwnCostsOneStep() {
        CompletableFuture<Boolean> reply = budget.read(command(1_000), false);
        scheduler.stall(Duration.ofSeconds(10));

        assertThat(finish(reply)).isTrue();
        assertThat(budget.isSpent()).isFalse();
    }

    @Test
    void ofManyPollsOnlyTheLastIsCharged() {
        for (int i = 0; i < 100; i++) {
            assertThat(finish(budget.poll(command(300), false))).isTrue();
        }
        finish(budget.write(command(NEVER), false));

        assertThat(nowMillis()).isEqualTo(100 * 300 + 1_700);
    }

    @Test
    void waitingForAnothersCommandCounts() {
        finish(budget.read(command(500), false));
        CompletableFuture<Boolean> others = newBudget().read(command(NEVER), false);

        finish(budget.await(others, false));
        finish(budget.read(command(NEVER), false));

        assertThat(nowMillis()).isEqualTo(2_000);
        assertThat(others).isNotDone();
    }

    @ParameterizedTest
    @CsvSource({"1200, 9000", "9000, 9000", "1200, 500"})
    void theWaitsOfTheLeaderOfAJoinedCallCount(long ownMillis, long leadersMillis) {
        finish(budget.read(command(ownMillis), false));
        RedisTimeoutBudget leader = newBudget();
        CompletableFuture<Boolean> call = leader.read(command(leadersMillis), false);

        budget.join(leader, call);
        finish(call);
        finish(budget.write(command(NEVER), false));

        assertThat(nowMillis()).isEqualTo(2_000);
    }

    private RedisTimeoutBudget newBudget() {
        return new RedisTimeoutBudget(Duration.ofSeconds(2), scheduler, failures);
    }

    private CompletableFuture<Boolean> command(long millis) {
        sent++;
        return scheduler.after(Duration.ofMillis(millis));
    }

    private void pass(long millis) {
        scheduler.advance(Duration.ofMillis(millis));
    }

    private boolean finish(CompletableFuture<Boolean> future) {
        return scheduler.finish(future);
    }

    private long nowMillis() {
        return scheduler.elapsedMillis();
    }
}
