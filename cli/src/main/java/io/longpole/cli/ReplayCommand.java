package io.longpole.cli;

import static java.util.Objects.requireNonNullElse;

import io.longpole.cli.output.Progress;
import io.longpole.cli.replay.ArrivalSchedule;
import io.longpole.cli.replay.Replay;
import io.longpole.cli.replay.ReplayResult;
import io.longpole.cli.replay.Target;
import io.longpole.input.BadInputException;
import io.longpole.simulator.log.LoggedRequest;
import io.longpole.simulator.log.QueryLog;
import io.longpole.simulator.log.Warmup;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "replay", description = "Send a log's requests to running brokers, and measure latency and hits.")
final class ReplayCommand implements Callable<Integer> {
    private static final int CLOSED_LOOP_CONCURRENCY = 8;
    private static final int OPEN_LOOP_CONCURRENCY = 256;
    private static final int MAX_CONCURRENCY = 4096;

    @Option(
            names = "--url",
            required = true,
            paramLabel = "URL",
            description = "A broker, or its /search URL. Repeat it to take turns over several.")
    private List<String> urls = List.of();

    @Option(
            names = "--concurrency",
            paramLabel = "N",
            description = "The most requests in flight (" + CLOSED_LOOP_CONCURRENCY + ", or " + OPEN_LOOP_CONCURRENCY
                    + " with --rate or --speed).")
    private @Nullable Integer concurrency;

    @Option(names = "--rate", paramLabel = "N", description = "Send N requests a second, however slow the replies.")
    private @Nullable Double rate;

    @Option(names = "--speed", paramLabel = "X", description = "Keep the log's own timing, X times as fast.")
    private @Nullable Double speed;

    @Option(names = "--limit", paramLabel = "N", description = "Send only the first N requests, warm-up included.")
    private int limit = QueryLog.MAX_REQUESTS;

    @Option(names = "--warmup", paramLabel = "N|P%", description = "Leave the first requests out of the measures (0).")
    private Warmup warmup = Warmup.requests(0);

    @Option(names = "--timeout", paramLabel = "SECONDS", description = "How long a broker may stay silent (30).")
    private double timeoutSeconds = 30;

    @Option(names = "--header", paramLabel = "'NAME: VALUE'", description = "A header for every request; repeatable.")
    private List<String> headers = List.of();

    @Mixin
    private final OutputFlags output = new OutputFlags();

    @Mixin
    private final LogFlags logFlags = new LogFlags();

    @Override
    public Integer call() {
        ArrivalSchedule schedule = schedule();
        int inFlight = requireNonNullElse(
                concurrency,
                schedule instanceof ArrivalSchedule.ClosedLoop ? CLOSED_LOOP_CONCURRENCY : OPEN_LOOP_CONCURRENCY);
        var target = new Target(
                urls.stream().map(Target::searchUrl).toList(),
                headers(),
                Duration.ofMillis(Math.round(1000 * Flags.within("--timeout", timeoutSeconds, 0.001, 3600))));
        var replay = new Replay(target, schedule, Flags.within("--concurrency", inFlight, 1, MAX_CONCURRENCY));
        Flags.within("--limit", limit, 1, Integer.MAX_VALUE);

        ReplayResult result = output.print(progress -> run(replay, progress));
        return result.errors() < result.requests() ? ExitCode.OK : ExitCode.SOFTWARE;
    }

    private ReplayResult run(Replay replay, Progress progress) {
        QueryLog log = logFlags.read(progress);
        if (speed != null && !log.hasTimes()) {
            throw new BadInputException(log.provenance().name() + " has no times for --speed to follow; use --rate");
        }
        List<LoggedRequest> requests = log.requests().subList(0, Math.min(limit, log.size()));
        return replay.run(requests, warmup.of(requests.size()), progress);
    }

    private ArrivalSchedule schedule() {
        if (rate != null && speed != null) {
            throw new BadInputException("--rate and --speed both set the pace; pass only one");
        }
        if (rate != null) {
            return new ArrivalSchedule.FixedRate(Flags.within("--rate", rate, 0.001, 1e7));
        }
        return speed == null
                ? new ArrivalSchedule.ClosedLoop()
                : new ArrivalSchedule.LogTime(Flags.within("--speed", speed, 0.001, 1e9));
    }

    private Map<String, String> headers() {
        Map<String, String> parsed = new LinkedHashMap<>();
        for (String header : headers) {
            if (!header.matches("[\\w-]+:[ -~]*")) {
                // The value may be a secret, so it is not repeated.
                throw new BadInputException("--header must look like 'Name: value', in ASCII");
            }
            int colon = header.indexOf(':');
            parsed.put(header.substring(0, colon), header.substring(colon + 1).strip());
        }
        return parsed;
    }
}
