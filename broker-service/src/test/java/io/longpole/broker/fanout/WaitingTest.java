package io.longpole.broker.fanout;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.broker.fanout.Waiting.Wait;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WaitingTest {
    private record Alarm(long atMillis, Runnable action) {}

    private final PriorityQueue<Alarm> alarms = new PriorityQueue<>(Comparator.comparingLong(Alarm::atMillis));
    private final Timers manualClock = (delay, action) -> {
        var alarm = new Alarm(delay.toMillis(), action);
        alarms.add(alarm);
        return () -> alarms.remove(alarm);
    };

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = '|', textBlock = """
            # behaviour                                        | answers at / waits for | leaves at | with
            the reply leaves with its slowest answer           | 10/100 40/100          | 40        | yes yes
            a slow resource holds it for just its own wait     | 10/500 900/50          | 50        | yes no
            a patient resource does not lend its wait          | 60/500 200/50          | 60        | yes no
            an overdue answer is taken while another is due    | 300/500 200/50         | 300       | yes yes
            with no answer it leaves after the longest wait    | 900/100 900/200        | 200       | no no
            """)
    void leaves(String behaviour, String calls, long leavesAtMillis, String answered) {
        var waits = new ArrayList<Wait>();
        for (String call : calls.split(" +", -1)) {
            String[] millis = call.split("/", -1);
            var answer = new CompletableFuture<String>();
            manualClock.schedule(Duration.ofMillis(Long.parseLong(millis[0])), () -> answer.complete("results"));
            waits.add(new Wait(answer, Duration.ofMillis(Long.parseLong(millis[1]))));
        }

        CompletableFuture<Void> over = Waiting.forAll(List.copyOf(waits), manualClock);
        long now = 0;
        while (!over.isDone()) {
            Alarm next = alarms.remove();
            now = next.atMillis();
            next.action().run();
        }

        assertThat(now).as(behaviour).isEqualTo(leavesAtMillis);
        assertThat(waits.stream()
                        .map(wait -> wait.call().isDone() ? "yes" : "no")
                        .collect(Collectors.joining(" ")))
                .isEqualTo(answered);
        assertThat(alarms).as("only the late answers are left").hasSize(answered.split("no", -1).length - 1);
    }
}
