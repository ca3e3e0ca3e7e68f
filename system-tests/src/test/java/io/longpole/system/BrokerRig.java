package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.okJson;

import io.longpole.store.TestRedis;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One broker in front of WireMock, for tests of what clients see. Only a and b are in the default category; "brief"
 * soon goes stale, "news" weighs double, and "private" is sent some of the client's headers.
 */
final class BrokerRig implements AutoCloseable {
    static final String KEY = "first-key-0123456789";
    static final String OTHER_KEY = "other-key-0123456789";

    private static final String PATIENT = "wait: 30s, timeout: 30s";

    final Upstream upstream = new Upstream();
    final Service service;
    final Http http;

    private final TestRedis redis;

    /** Takes more settings under {@code longpole:}, one a line. */
    BrokerRig(TestRedis redis, Path folder, String... more) throws IOException {
        this.redis = redis;
        var yaml = new StringBuilder("longpole:\n  redis: {url: \"%s\", timeout: 10s}\n".formatted(redis.url()));
        Stream.of(more).forEach(line -> yaml.append("  ").append(line).append('\n'));
        yaml.append("  resources:\n")
                .append(upstream.settings("a", PATIENT))
                .append(upstream.settings("b", PATIENT))
                .append(upstream.settings(
                        "brief", PATIENT + ", categories: [old], ttl: 1s, stale-while-revalidate: 1h"))
                .append(upstream.settings("news", PATIENT + ", weight: 2, categories: [press, social media]"))
                .append(upstream.settings(
                        "private",
                        PATIENT + ", categories: [own], forward-headers: [Authorization, X-User, X-API-Key]"));
        service = Service.start("broker", Files.writeString(folder.resolve("longpole.yaml"), yaml), Map.of());
        http = service.awaitReady().http();
    }

    void forget() {
        upstream.reset();
        redis.call("FLUSHALL");
    }

    /** One result, as a resource gives it. */
    record Item(String link, String name, String summary) {}

    void answer(String resource, Item... items) {
        upstream.answer(
                resource,
                okJson(Http.JSON.valueToTree(Map.of("items", List.of(items))).toString()));
    }

    @Override
    public void close() {
        service.close();
        upstream.close();
    }
}
