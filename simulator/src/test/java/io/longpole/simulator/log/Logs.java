package io.longpole.simulator.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.util.List;

/** Logs written out in a test. */
public final class Logs {
    private Logs() {}

    public static QueryLog of(String text) {
        return of(text.getBytes(UTF_8), LogOptions.DETECT);
    }

    static QueryLog of(byte[] bytes, LogOptions options) {
        return LogReader.read("log", new ByteArrayInputStream(bytes), options, requests -> {});
    }

    static List<String> queriesOf(QueryLog log) {
        return log.requests().stream().map(LoggedRequest::query).toList();
    }
}
