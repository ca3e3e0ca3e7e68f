package io.longpole.cli.replay;

import io.longpole.cli.output.Progress;
import io.longpole.simulator.generate.Workload;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.concurrent.CancellationException;

/** Sends generated searches in the background until it is closed, so that a demo has something to show. */
public final class BackgroundLoad implements AutoCloseable {
    private static final int CONCURRENCY = 8;

    private final Thread thread;

    public BackgroundLoad(Target target, Workload traffic, int perSecond) {
        var replay = new Replay(target, new ArrivalSchedule.FixedRate(perSecond), CONCURRENCY);
        thread = new Thread(() -> send(replay, traffic), "background-load");
        thread.setDaemon(true);
        thread.start();
    }

    private static void send(Replay replay, Workload traffic) {
        try (var silence = new Progress(new PrintWriter(Writer.nullWriter()))) {
            for (long seed = 2; ; seed++) {
                replay.run(traffic.generate(seed).toList(), 0, silence);
            }
        } catch (CancellationException | UncheckedIOException e) {
            // It was closed, or the broker has gone, which whoever started the broker reports.
        }
    }

    @Override
    public void close() {
        thread.interrupt();
    }
}
