package io.longpole.system;

import static io.longpole.system.Installation.AS_ADMIN;
import static io.longpole.system.Installation.patiently;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedis;
import io.longpole.system.Http.Reply;
import io.longpole.system.RecordedRelease.Search;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Today's services on the Redis data and the request log that commit c2bc6d8 wrote. Users have such data. */
class ReleasedDataIT {
    @RegisterExtension
    static final TestRedis brokersRedis = new TestRedis();

    /** Apart from the broker's, whose reports of hits could arrive while the data is being restored. */
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final RecordedRelease RELEASE = RecordedRelease.of("c2bc6d8");
    private static final int ENTRIES = 52;
    private static final List<String> NOTES = List.of("lp:{0}:notes", "lp:{1}:notes");
    private static final String LEARNED = "learned:adaptive";

    /** That release searched only the titles of a wiki, unless the settings said what to search. */
    private static final String TITLES_ONLY = "mediawiki";

    /** That release told these to turn safe search off when a search named no level. */
    private static final Set<String> TAKE_SAFESEARCH = Set.of("searxng", "brave", "json-safesearch");

    @TempDir
    private static Path folder;

    private static Service broker;

    @BeforeAll
    static void start() {
        broker = startOnTheRecording("broker", brokersRedis);
    }

    @AfterAll
    static void stop() {
        broker.close();
    }

    /** To that release, no level and level 0 were the same search. So each such search is tried in both forms. */
    static Stream<Search> searches() {
        return RELEASE.searches().stream().flatMap(search -> {
            var other = new HashMap<>(search.parameters());
            boolean hasOtherForm = other.remove("safesearch", "0") || other.putIfAbsent("safesearch", "0") == null;
            return hasOtherForm
                    ? Stream.of(search, new Search(other, search.headers(), search.results()))
                    : Stream.of(search);
        });
    }

    @ParameterizedTest
    @MethodSource("searches")
    void anEntryIsAHitWithTheSameResultsUnlessItWasWrong(Search search) {
        String asked = search.parameters().get("engines");
        boolean wasWrong = asked.equals(TITLES_ONLY)
                || (TAKE_SAFESEARCH.contains(asked) && !search.parameters().containsKey("safesearch"));

        Reply reply = askTheCache(search);

        if (wasWrong) {
            assertThat(reply.status()).as(reply.text()).isEqualTo(504);
        } else {
            assertHit(reply, search);
        }
    }

    @Test
    void oneUsersEntryIsNoHitForAnother() {
        var search = new Search(
                Map.of("q", "payslip", "engines", "json-per-user"), Map.of("Authorization", "Bearer eve"), null);

        assertThat(askTheCache(search).status()).isEqualTo(504);
    }

    @Test
    void aManagerTakesOverEveryEntryAndCanEvictThem() {
        try (Service manager = startManager()) {
            JsonNode cache = admin(manager, "/api/cache");
            assertThat(cache.get("entries").asInt()).isEqualTo(ENTRIES).isEqualTo(redis.countEntries());
            assertThat(cache.get("queries").asInt()).isEqualTo(16);
            assertThat(cache.get("bytes").asLong()).isEqualTo(recordedBytes());
            // These figures are those of the manager's own index.
            patiently()
                    .untilAsserted(() -> assertThat(
                                    admin(manager, "/api/activity").get("resources").findValues("entries").stream()
                                            .mapToInt(JsonNode::asInt)
                                            .sum())
                            .isEqualTo(ENTRIES));

            // No manager had read the events of this query.
            JsonNode reel = admin(manager, "/api/queries?q=reel").at("/variants/0");
            assertThat(reel.get("frequency").asInt()).isEqualTo(2);
            assertThat(reel.get("value").asDouble()).isPositive();
            assertThat(reel.get("entries").findValuesAsText("resource"))
                    .containsExactlyInAnyOrder("mock-quick", "mock-slow");

            Reply shrunk = manager.http().send("PATCH", "/api/cache", "{\"capacity\": \"2 entries\"}", AS_ADMIN);
            assertThat(shrunk.status()).as(shrunk.text()).isEqualTo(200);
            patiently().until(redis::countEntries, left -> left <= 2);
        }
    }

    @Test
    void aManagerGoesOnFromWhatThePolicyHadLearned() {
        try (Service manager = startManager()) {
            // A query is rated only once its shard's policy has been loaded, and these two are in different shards.
            for (String query : List.of("spar", "reel")) {
                patiently()
                        .until(() -> admin(manager, "/api/queries?q=" + query)
                                .get("rated")
                                .asBoolean());
            }
            NOTES.forEach(key -> redis.call("HDEL", key, LEARNED));
        }

        for (String key : NOTES) {
            byte[] saved = redis.call("HGET", key, LEARNED).toBytes();
            assertThat(requestsLearnedFrom(saved))
                    .isPositive()
                    .isEqualTo(requestsLearnedFrom(RELEASE.field(key, LEARNED)));
        }
    }

    @Test
    void inspectReadsTheRequestLog() throws IOException {
        try (Program inspect = Program.longpole("inspect", RELEASE.requestLog(), "--format", "json")) {
            JsonNode log = inspect.json();

            // The recorder asked 44 searches twice, and once one that failed.
            assertThat(log.get("format").asText()).isEqualTo("longpole");
            assertThat(log.get("requests").asInt()).isEqualTo(89);
            assertThat(log.get("skipped_rows").asInt()).isZero();
            assertThat(log.get("distinct_queries").asInt()).isEqualTo(17);
            assertThat(log.get("queries_asked_once").asInt()).isOne();
            assertThat(log.get("resources")).hasSize(20);
        }
    }

    @Test
    void simulateTakesItsCostsFromTheRequestLog() throws IOException {
        try (Program simulate = Program.longpole(
                "simulate",
                RELEASE.requestLog(),
                "--policy",
                "gpacs",
                "--size",
                1000,
                "--warmup",
                0,
                "--format",
                "json")) {
            JsonNode run = simulate.json();

            // The log has 53 misses, 53 hits and a failure. Brave took five fees of 0.005, and Tavily two of 0.008.
            assertThat(run.at("/no_cache/upstream_calls").asInt()).isEqualTo(107);
            assertThat(run.at("/results/0/upstream_calls").asInt()).isEqualTo(54);
            assertThat(run.at("/no_cache/money").asDouble()).isEqualTo(0.082);
            assertThat(run.at("/results/0/money").asDouble()).isEqualTo(0.041);
            // These two are what the release itself made of the log.
            assertThat(run.at("/no_cache/wait_ms/mean").asDouble()).isEqualTo(20.108);
            assertThat(run.at("/results/0/wait_ms/mean").asDouble()).isEqualTo(10.093);
        }
    }

    /** No resource is called, so an entry that is no hit stays as it is. */
    private static Reply askTheCache(Search search) {
        var headers = new ArrayList<>(List.of("Cache-Control", "only-if-cached"));
        search.headers().forEach((name, value) -> headers.addAll(List.of(name, value)));
        String parameters = search.parameters().entrySet().stream()
                .map(parameter -> "&" + parameter.getKey() + "=" + URLEncoder.encode(parameter.getValue(), UTF_8))
                .collect(joining());
        return broker.http().get("/search?format=json" + parameters, headers.toArray(String[]::new));
    }

    private static void assertHit(Reply reply, Search search) {
        assertThat(reply.statuses().split(" "))
                .as(reply.text())
                .containsExactlyInAnyOrder(
                        Stream.of(search.parameters().get("engines").split(","))
                                .map(resource -> resource + "=hit")
                                .toArray(String[]::new));
        JsonNode results = reply.json().get("results");
        // That release did not enforce a time range. Its dated results are years old, and "json" is not sent one.
        boolean hasRange = search.parameters().containsKey("time_range");
        List<JsonNode> expected = search.results()
                .valueStream()
                .filter(result -> !hasRange
                        || (result.get("publishedDate").isNull()
                                && !result.at("/engines/0").asText().equals("json")))
                .toList();
        assertThat(results).hasSameSizeAs(expected);
        for (int i = 0; i < results.size(); i++) {
            assertThat(results.get(i).properties()).containsAll(expected.get(i).properties());
        }
    }

    /** Nothing listens at the proxy's address, which the settings only need to have. */
    private static Service startOnTheRecording(String service, TestRedis store) {
        RELEASE.restoreTo(store);
        Map<String, String> environment = Map.of(
                "REDIS_URL", store.url(),
                "REQUEST_LOG", folder.resolve("requests.jsonl").toString(),
                "BACK_END", "http://127.0.0.1:" + Program.freePorts());
        return Service.start(service, RELEASE.settings(), environment).awaitReady();
    }

    private static Service startManager() {
        Service manager = startOnTheRecording("manager", redis);
        patiently()
                .until(() -> admin(manager, "/api/cache").path("managed_shards").asInt() == NOTES.size());
        return manager;
    }

    private static JsonNode admin(Service manager, String path) {
        return manager.http().get(path, AS_ADMIN).json();
    }

    private static long recordedBytes() {
        return Stream.of("lp:{0}:state", "lp:{1}:state")
                .mapToLong(key -> Long.parseLong(new String(RELEASE.field(key, "bytes"), UTF_8)))
                .sum();
    }

    /** The policy's clock, which counts requests from 2^40. It follows the format number and 64 resources' latencies. */
    private static long requestsLearnedFrom(byte[] learned) {
        return ByteBuffer.wrap(learned).getLong(Integer.BYTES + 64 * 64) - (1L << 40);
    }
}
