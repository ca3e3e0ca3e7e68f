package io.longpole.simulator.log;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.longpole.simulator.generate.Workload;
import java.io.ByteArrayInputStream;
import java.util.List;

/** Logs written out in a test. */
public final class Logs {
    private Logs() {}

    public static QueryLog of(String text) {
        return of(text.getBytes(UTF_8), LogOptions.DETECT);
    }

    public static QueryLog of(Workload workload) {
        return of(workload.generate(1).map(LoggedRequest::query).collect(joining("\n")));
    }

    static QueryLog of(byte[] bytes, LogOptions options) {
        return LogReader.read("log", new ByteArrayInputStream(bytes), options, requests -> {});
    }

    static List<String> queriesOf(QueryLog log) {
        return log.requests().stream().map(LoggedRequest::query).toList();
    }
}
