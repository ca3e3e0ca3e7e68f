package io.longpole.system;

import static io.longpole.system.Installation.AS_ADMIN;
import static io.longpole.system.Installation.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedis;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

/** A search whose entries lie under several keys, from the client to the manager's figures. */
class EntryIdentityIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    @Test
    void usersShareAPublicResourcesEntryAndEachSearchCountsOnce(@TempDir Path folder) {
        try (var rig = new ServiceRig(
                redis,
                folder,
                "timeout: 30s",
                "admin-token: token",
                "cache: {capacity: 100 entries, key-secret: sixteen-characters-or-more}")) {
            rig.resources("web", "wait: 60s").resources("mail", "wait: 60s, forward-headers: [Authorization]");
            Service manager = rig.start("manager");
            Service broker = rig.start("broker").awaitReady();
            Http admin = manager.awaitReady().http();
            patiently().until(() -> admin.get("/api/shadows", AS_ADMIN).json().hasNonNull("since"));

            List<String> statuses = Stream.of("first", "second", "first")
                    .map(user -> broker.http()
                            .search("kite", "", "Authorization", user)
                            .statuses())
                    .toList();

            assertThat(statuses).containsExactly("web=miss mail=miss", "web=hit mail=miss", "web=hit mail=hit");
            patiently().untilAsserted(() -> {
                JsonNode savings = admin.get("/api/shadows", AS_ADMIN).json();
                assertThat(savings.get("requests").asInt()).isEqualTo(3);
                assertThat(savings.findValues("saved_calls"))
                        .hasSizeGreaterThan(1)
                        .allMatch(calls -> calls.asInt() == 3);
            });
            assertThat(admin.get("/api/queries?q=kite", AS_ADMIN).json().findValues("frequency"))
                    .map(JsonNode::asInt)
                    .containsExactlyInAnyOrder(3, 2, 1);
        }
    }
}
