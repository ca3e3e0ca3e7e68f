package io.longpole.broker.connector;

import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import io.vertx.core.MultiMap;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Settings and replies for the connector's tests. */
final class Samples {
    private Samples() {}

    /** Reads one resource, given in YAML's flow style. */
    static ResourceSettings resource(String yaml) {
        try {
            Path file = Files.createTempFile("longpole-", ".yaml");
            try {
                Files.writeString(file, "{longpole: {resources: {it: {" + yaml + "}}}}");
                return Settings.load(Optional.of(file), Map.of()).resources().get(0);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Headers are given as name, value, name, value. */
    static HttpReply reply(byte[] body, String... headers) {
        return reply(200, body, headers);
    }

    static HttpReply reply(int status, byte[] body, String... headers) {
        MultiMap all = MultiMap.caseInsensitiveMultiMap();
        for (int i = 0; i < headers.length; i += 2) {
            all.add(headers[i], headers[i + 1]);
        }
        return new HttpReply("https://feeds.example/news/search?q=kite&key=hunter2", status, all, body);
    }

    static List<Result> map(ResourceApi api, HttpReply reply) {
        return new ResponseClassifier(api.reply(), false).pageOf(reply, "q").results();
    }
}
