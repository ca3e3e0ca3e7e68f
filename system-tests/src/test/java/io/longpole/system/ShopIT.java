package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedis;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The example shop of deploy/examples, on a real Meilisearch and a real OpenSearch that hold the same products. */
class ShopIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final List<String> BRANDS = List.of("Acme", "O'Neil & \"Sons\"", "Back\\slash\\");
    private static final int LISTED = 60;

    private static Meilisearch meilisearch;
    private static OpenSearch openSearch;
    private static Service broker;

    @BeforeAll
    static void start(@TempDir Path folder, @TempDir Path serversFolder) throws IOException {
        openSearch = OpenSearch.start(serversFolder);
        meilisearch = Meilisearch.start(folder);
        broker = Service.start(
                "broker",
                Path.of("../deploy/examples/shop.yaml").toAbsolutePath(),
                Map.ofEntries(
                        Map.entry("PRODUCTS_KEY", Meilisearch.KEY),
                        Map.entry("LONGPOLE_REDIS_URL", redis.url()),
                        Map.entry("LONGPOLE_REDIS_TIMEOUT", "10s"),
                        Map.entry(
                                "LONGPOLE_RESOURCES_PRODUCTS_URL",
                                meilisearch.server().http().url() + "/indexes/products"),
                        Map.entry("LONGPOLE_RESOURCES_PRODUCTS_WAIT", "1m"),
                        Map.entry("LONGPOLE_RESOURCES_PRODUCTS_DATE_FIELD", "added"),
                        Map.entry(
                                "LONGPOLE_RESOURCES_MARKETPLACE_URL",
                                openSearch.server().http().url() + "/products"),
                        Map.entry("LONGPOLE_RESOURCES_MARKETPLACE_WAIT", "1m"),
                        Map.entry("LONGPOLE_RESOURCES_MARKETPLACE_DATE_FIELD", "day")));
        List<Map<String, Object>> products =
                IntStream.range(0, LISTED + 9).mapToObj(ShopIT::product).toList();
        meilisearch.index("products", products);
        meilisearch.configure(
                "products",
                Map.of(
                        "filterableAttributes", List.of("listed", "brand", "added"),
                        "sortableAttributes", List.of("price"),
                        "rankingRules", List.of("sort", "words", "typo", "proximity", "attribute", "exactness")));
        openSearch.index("products", products);
        broker.awaitReady();
    }

    /** The word "kite" stands far into each description. */
    private static Map<String, Object> product(int id) {
        var random = new Random(id);
        LocalDate day = LocalDate.of(2024, 1, 1).plusDays(id);
        return Map.of(
                "id", Integer.toString(id),
                "name", "Model " + id,
                "description",
                        Corpus.words(random, 200 + random.nextInt(900)) + " kite "
                                + Corpus.words(random, random.nextInt(200)),
                "brand", BRANDS.get(id % BRANDS.size()),
                "price", 10.5 + id * 7 % LISTED,
                "listed", id < LISTED,
                "day", day + "T12:00:00Z",
                "added", day.toEpochDay() * 86_400 + 43_200);
    }

    @AfterAll
    static void stop() throws Exception {
        for (AutoCloseable started : new AutoCloseable[] {broker, meilisearch, openSearch}) {
            if (started != null) {
                started.close();
            }
        }
    }

    @Test
    void everyResultHasItsPriceAndASnippetAndEachEngineItsTotal() {
        for (String engines : List.of("products", "marketplace", "products,marketplace")) {
            JsonNode reply = search("&engines=" + engines);

            assertThat(reply.get("resources").findValuesAsText("total"))
                    .isNotEmpty()
                    .containsOnly("60");
            assertThat(reply.get("results")).hasSizeGreaterThanOrEqualTo(10).allSatisfy(result -> {
                assertThat(result.get("extra"))
                        .isEqualTo(Http.JSON.valueToTree(Map.of(
                                "price",
                                product(idOf(result)).get("price"),
                                "brand",
                                product(idOf(result)).get("brand"))));
                assertThat(result.get("content").asText()).contains("kite").matches("[a-z …]{20,300}");
            });
        }
    }

    @Test
    void fivePagesOfTenHaveFiftyProductsAndTheSixthTheRest() {
        List<List<Integer>> pages = IntStream.rangeClosed(1, 7)
                .mapToObj(page -> ids("&count=10&pageno=" + page))
                .toList();

        assertThat(pages).map(List::size).containsExactly(10, 10, 10, 10, 10, 10, 0);
        assertThat(pages.stream().flatMap(List::stream)).containsExactlyInAnyOrderElementsOf(listed(id -> true));
    }

    @Test
    void pagesWithoutACountHaveEachProductOnceThoughTheEnginesRankThemDifferently() {
        assertThat(ids("")).hasSizeGreaterThan(10);
        assertThat(allPages("")).containsExactlyInAnyOrderElementsOf(listed(id -> true));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void aBrandFindsItsListedProductsInEachEngineWhateverItsCharacters(int brand) {
        for (String engine : List.of("products", "marketplace")) {
            assertThat(allPages("&engines=" + engine + brand(BRANDS.get(brand))))
                    .containsExactlyInAnyOrderElementsOf(listed(id -> id % BRANDS.size() == brand));
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Acme\" OR listed = \"false",
                "Acme' OR listed = 'false",
                "Acme OR listed = false",
                "x\\\" OR listed = false OR brand = \\\"x",
                "x\\",
                "*",
                "\"}}],\"should\":[{\"match_all\":{"
            })
    void noValueWidensASearchOrLeavesTheFixedFilter(String value) {
        assertThat(ids(brand(value))).isEmpty();
    }

    @Test
    void sortingIsAFilterWithAListOfValues() {
        assertThat(search("&filter.sort=dearest").get("results").findValues("price"))
                .map(JsonNode::asDouble)
                .hasSize(10)
                .startsWith(69.5)
                .isSortedAccordingTo(Comparator.reverseOrder());
        assertThat(broker.http().search("kite", "&filter.sort=listed:asc").text())
                .contains("filter.sort must be one of cheapest, dearest");
        assertThat(broker.http().search("kite", "&filter.colour=red").text())
                .contains("no resource has the filter colour; there are brand, sort");
    }

    @Test
    void eachEngineFiltersByDateItself() {
        JsonNode reply = search("&after=2024-02-10&before=2024-02-12");

        assertThat(reply.get("results")).map(ShopIT::idOf).containsExactlyInAnyOrder(40, 41, 42);
        assertThat(reply.get("resources").findValuesAsText("total")).containsExactly("3", "3");
    }

    private static String brand(String value) {
        return "&filter.brand=" + URLEncoder.encode(value, UTF_8);
    }

    private static List<Integer> listed(IntPredicate wanted) {
        return IntStream.range(0, LISTED).filter(wanted).boxed().toList();
    }

    private static List<Integer> allPages(String more) {
        return IntStream.rangeClosed(1, 7)
                .boxed()
                .flatMap(page -> ids(more + "&pageno=" + page).stream())
                .toList();
    }

    private static List<Integer> ids(String more) {
        return search(more).get("results").valueStream().map(ShopIT::idOf).toList();
    }

    private static int idOf(JsonNode result) {
        return Integer.parseInt(result.get("url").asText().replace("https://shop.example/p/", ""));
    }

    private static JsonNode search(String more) {
        Http.Reply reply = broker.http().search("kite", more);
        assertThat(reply.status()).as(reply.text()).isEqualTo(200);
        assertThat(reply.reasons()).isEmpty();
        return reply.json();
    }
}
