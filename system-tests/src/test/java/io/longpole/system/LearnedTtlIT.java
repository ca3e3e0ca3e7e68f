package io.longpole.system;

import static io.longpole.system.Installation.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedis;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** Two brokers and a manager learn from a resource that is steady at first, and only measure another. */
class LearnedTtlIT {
    private static final String[] TOKEN = {"Authorization", "Bearer token"};

    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    @Test
    void theTtlGrowsOnEvidenceAndFallsWhenContentChanges(@TempDir Path folder) {
        try (var rig = new ServiceRig(
                        redis, folder, "timeout: 10s", "admin-token: token", "cache: {ttl: 100ms, near-cache: 0s}")
                .resources("learning", "wait: 30s, max-ttl: 1h")
                .resources("fixed", "wait: 30s")) {
            List<Service> services =
                    Stream.of("broker", "broker", "manager").map(rig::start).toList();
            List<Http> all = services.stream()
                    .map(service -> service.awaitReady().http())
                    .toList();
            Http broker = all.get(0);
            Http other = all.get(1);
            Http manager = all.get(2);
            rig.upstream.answer("learning", Upstream.titled("Lamp, 20 euros"));

            patiently().until(() -> {
                IntStream.range(0, 10).forEach(i -> broker.search("query " + i, ""));
                return freshness(manager, 0).get("ttl_seconds").asDouble() >= 8;
            });
            assertThat(freshness(manager, 1).get("ttl_seconds").asDouble()).isEqualTo(0.1);
            assertThat(freshness(manager, 1).at("/agreement_by_age/0/agreement").asDouble())
                    .isEqualTo(100);
            patiently().until(() -> manager.metric("longpole_resource_ttl_seconds{resource=\"learning\"") >= 8);
            other.search("untouched", "");
            patiently()
                    .untilAsserted(() ->
                            assertThat(other.search("untouched", "").statuses()).isEqualTo("learning=hit fixed=miss"));

            rig.upstream.answer("learning", Upstream.titled("Lamp, 25 euros"));
            IntStream.range(0, 5).forEach(i -> broker.search("query " + i, "", "Cache-Control", "no-cache"));

            patiently().until(() -> freshness(manager, 0).get("ttl_seconds").asDouble() == 0.1);
            patiently()
                    .untilAsserted(() -> assertThat(other.search("untouched", "&engines=learning")
                                    .titles())
                            .containsExactly("Lamp, 25 euros"));
            patiently()
                    .untilAsserted(() -> assertThat(manager.get("/api/shadows", TOKEN)
                                    .json()
                                    .at("/bypassed/calls")
                                    .asInt())
                            .isEqualTo(10));
        }
    }

    private static JsonNode freshness(Http manager, int resource) {
        return manager.get("/api/freshness", TOKEN).json().at("/resources/" + resource);
    }
}
