package io.longpole.cli.replay;

import io.longpole.cli.output.Progress;
import io.longpole.simulator.log.LoggedRequest;
import io.longpole.simulator.parallel.Workers;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Sends requests to brokers in the order of their log.
 *
 * <p>Latency runs from when a request was due, not from when it was sent. So if all senders are busy, the time that a
 * request waits for one counts against the broker, as it would for a real user.
 *
 * @param concurrency the most requests in flight
 */
public record Replay(Target target, ArrivalSchedule schedule, int concurrency) {
    /**
     * Sends them all, and returns when the last is answered. An interrupt stops it with a {@link CancellationException}.
     *
     * @param warmup how many of the first requests to leave out of the result
     * @throws java.io.UncheckedIOException if nothing listens at one of the addresses
     */
    public ReplayResult run(List<LoggedRequest> requests, int warmup, Progress progress) {
        try (var client = new SearchClient(target, concurrency)) {
            client.checkReachable();
            var run = new Run(client, schedule, requests, warmup, progress);
            Workers.forEachIndex(requests.size(), concurrency, run::sendWhenDue);
            return run.stats.result();
        }
    }

    private static final class Run {
        private final SearchClient client;
        private final ArrivalSchedule schedule;
        private final List<LoggedRequest> requests;
        private final int warmup;
        private final Progress progress;
        private final ReplayStats stats = new ReplayStats();
        private final ReplayStats unmeasured = new ReplayStats();
        private final AtomicInteger done = new AtomicInteger();
        private final AtomicInteger failed = new AtomicInteger();
        private final long startNanos = System.nanoTime();

        Run(
                SearchClient client,
                ArrivalSchedule schedule,
                List<LoggedRequest> requests,
                int warmup,
                Progress progress) {
            this.client = client;
            this.schedule = schedule;
            this.requests = requests;
            this.warmup = warmup;
            this.progress = progress;
        }

        void sendWhenDue(int index) {
            long due = schedule.dueNanos(requests, index, elapsedNanos());
            while (elapsedNanos() < due) {
                LockSupport.parkNanos(due - elapsedNanos());
                Workers.stopIfInterrupted();
            }
            send(index, due, index < warmup ? unmeasured : stats);
            progress.update(
                    "Sent %,d of %,d requests, %,d failed", done.incrementAndGet(), requests.size(), failed.get());
        }

        private void send(int index, long due, ReplayStats into) {
            try {
                into.addReply(client.search(requests.get(index), index), due, elapsedNanos());
            } catch (IOException e) {
                into.addError(due, elapsedNanos());
                if (failed.getAndIncrement() == 0) {
                    String cause = Objects.requireNonNullElse(e.getMessage(), e.toString());
                    progress.warn("request %,d is the first to fail: %s", index + 1, cause);
                }
            }
        }

        private long elapsedNanos() {
            return System.nanoTime() - startNanos;
        }
    }
}
