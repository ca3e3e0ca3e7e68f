package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.request.QueryKeys;
import io.longpole.engine.store.CallStart;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.StoredEntry;
import io.longpole.engine.upstream.Filters;
import io.longpole.engine.upstream.UpstreamQuery;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What one resource is sent does not split another's entries. */
class EntryIdentityTest {
    private final Cluster cluster = new Cluster(
            "near-cache: 0s",
            "plain",
            "local params: {l: '{language}', s: '{safesearch}'}",
            "mail forward-headers: [X-User]",
            "team forward-headers: [X-Team]");
    private final Cluster.Broker broker = cluster.broker();

    @ParameterizedTest
    @CsvSource({
        "de, '', first, red, hit hit hit hit",
        "fr, '', first, red, hit miss hit hit",
        "de, 0, first, red, hit miss hit hit",
        "de, '', second, red, hit hit miss hit",
        "fr, '', first, blue, hit miss hit miss"
    })
    void onlyTheResourcesThatAreSentSomethingElseMiss(
            String language, String safeSearch, String user, String team, String statuses) {
        broker.search(query("de", "", "first", "red"), "");

        assertThat(broker.search(query(language, safeSearch, user, team), "").statuses())
                .isEqualTo(statuses);
    }

    @Test
    void theManagerHearsOfEachKeyAndOfTheSearchAsOne() {
        broker.search(query("de", "", "first", "red"), "");

        List<RequestReport> ofKeys = cluster.store.reports.stream()
                .filter(report -> report.parts().isEmpty())
                .toList();
        assertThat(ofKeys)
                .map(RequestReport::asked)
                .containsExactly(List.of("plain"), List.of("local"), List.of("mail"), List.of("team"));
        assertThat(ofKeys).flatMap(RequestReport::served).isEmpty();
        assertThat(cluster.store.reports)
                .filteredOn(report -> !report.parts().isEmpty())
                .singleElement()
                .satisfies(search -> {
                    assertThat(search.served()).hasSize(4);
                    assertThat(search.parts())
                            .isEqualTo(ofKeys.stream()
                                    .map(report -> report.key().id())
                                    .toList());
                });
    }

    @Test
    void aFreshEntryOfAnEarlierReleaseWinsOverAnOldOneUnderTheNarrowerKey() {
        var inGerman = new UpstreamQuery("kite", 1, "de", "", "", Filters.NONE, Map.of());
        broker.search(inGerman, "");
        cluster.pass(Duration.ofHours(2).toMillis());
        broker.search("other");
        StoredEntry fresh = cluster.store
                .lookUp(new QueryKey("other", Map.of()).id(), List.of("plain"))
                .join()
                .get("plain");
        var earlier = new RequestReport(new QueryKey("kite", Map.of("language", "de")), 0, List.of("plain"), List.of());
        cluster.store.write(earlier, List.of(fresh), CallStart.withoutRedis(0)).join();

        assertThat(broker.search(inGerman, "").statuses()).isEqualTo("hit miss miss miss");
    }

    @Test
    void theKeysOfALoggedSearchCanBeWorkedOutAgain() {
        Map<String, String> logged = Map.of("language", "de", "headers", "hash");

        assertThat(broker.resources)
                .map(resource ->
                        QueryKeys.narrowedTo(resource.settings(), logged).keySet())
                .startsWith(Set.of(), Set.of("language"), Set.of("headers"));
    }

    private static UpstreamQuery query(String language, String safeSearch, String user, String team) {
        return new UpstreamQuery(
                "kite", 1, language, safeSearch, "", Filters.NONE, Map.of("x-user", user, "x-team", team));
    }
}
