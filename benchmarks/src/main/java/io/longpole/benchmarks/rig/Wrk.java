package io.longpole.benchmarks.rig;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Load in a closed loop, over 32 connections. */
public final class Wrk {
    /** The queries are this with a number added. */
    public static final String SEARCH = "/search?format=json&q=query+";

    private static final Pattern TOTALS = Pattern.compile("(?s)(\\d+) requests in.*Requests/sec: *([\\d.]+)");

    private final Path script;
    private int runs;

    /** What one run came to. */
    public record Run(long requests, double perSecond) {}

    public Wrk(Rig rig) throws IOException {
        this.script = rig.write("queries.lua", Commands.resource("queries.lua"));
    }

    /** Asks for the queries from 1 to a count, in turn. */
    public Run repeat(ChildProcess server, String path, int queries, int seconds)
            throws IOException, InterruptedException {
        String report = Commands.output(List.of(
                "wrk",
                // One thread cannot keep up with the fastest servers. Two would send each new query twice.
                "--threads=" + (queries == 0 ? 1 : 2),
                "--connections=32",
                "--timeout=30s",
                "--duration=" + seconds + "s",
                "--script=" + script,
                server.url(),
                "--",
                path,
                Integer.toString(queries)));
        Matcher totals = TOTALS.matcher(report);
        if (!totals.find() || report.contains("Non-2xx") || report.contains("Socket errors")) {
            throw new IOException("requests to " + server.name() + " failed:\n" + report);
        }
        return new Run(Long.parseLong(totals.group(1)), Double.parseDouble(totals.group(2)));
    }

    /** Asks for queries that were never asked before. */
    public Run miss(ChildProcess server, String path, int seconds) throws IOException, InterruptedException {
        return repeat(server, path + "run" + ++runs + "+", 0, seconds);
    }
}
