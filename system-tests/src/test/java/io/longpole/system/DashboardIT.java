package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;

/** The dashboard in Chromium. Every test also demands a clean console, and that nothing came from another host. */
class DashboardIT {
    private static final String TOKEN = "to+ken";
    private static final String[] AUTHORIZED = {"Authorization", "Bearer " + TOKEN};
    private static final String HOSTILE = "<img src=x onerror=alert(1)> &amp; \"'><script>alert(2)</script>";

    @TempDir
    static Path folder;

    private static Browser browser;
    private static Program up;
    private static Http broker;
    private static Http manager;

    @BeforeAll
    static void start() throws IOException {
        browser = new Browser();
        Path settings = Files.writeString(folder.resolve("longpole.yaml"), """
                longpole:
                  admin-token: to+ken
                  redis: {shards: 2, timeout: 20s}
                  cache: {policy: gpacs, capacity: 1MB, near-cache: 0s}
                  resources:
                    quick: {type: mock, latency: 0ms, wait: 30s}
                    tardy: {type: mock, latency: 600ms, wait: 30s, fee: 0.25}
                """);
        int port = Program.freePorts();
        up = Program.longpole("up", "--config", settings, "--port", port).awaitOutput("Longpole is up");
        broker = new Http(port);
        manager = new Http(port + 1);
        // A broker's first call is slow whichever resource it goes to, and would pass for the long pole.
        broker.search("first", "", "Cache-Control", "no-cache, no-store");
    }

    @AfterAll
    static void stop() {
        Stream.ofNullable(browser).forEach(Browser::close);
        Stream.ofNullable(up).forEach(Program::close);
    }

    @BeforeEach
    void openByLink() {
        browser.resize(1280, 900);
        browser.driver.get("about:blank");
        browser.driver.get(manager.url() + "/#token=" + TOKEN);
        awaitText("#policy-config", "2 shards");
    }

    @AfterEach
    void nothingWentWrongAndNothingCameFromElsewhere() {
        assertThat(browser.complaints()).isEmpty();
        assertThat(browser.loaded()).isNotEmpty().allMatch(url -> url.startsWith(manager.url() + "/"));
    }

    @Test
    void aLinkSignsInAndItsTokenLeavesTheAddressBar() {
        assertThat(browser.driver.getCurrentUrl()).isEqualTo(manager.url() + "/");
        assertThat(manager.get("/").header("Content-Security-Policy"))
                .contains("default-src 'none'", "script-src 'self';")
                .doesNotContain("unsafe");
    }

    @Test
    void onlyTheRightTokenSignsIn() {
        browser.find("#sign-out").click();
        patiently().until(() -> browser.find("#token").isDisplayed());

        browser.driver.switchTo().activeElement().sendKeys("wrong", Keys.ENTER);
        awaitText("#sign-in-result", "not the admin token");
        assertThat(browser.find("#app").isDisplayed()).isFalse();
        assertThat(browser.complaints()).singleElement().asString().contains("401");

        browser.driver.switchTo().activeElement().sendKeys(TOKEN, Keys.ENTER);
        awaitText("#policy-config", "2 shards");
    }

    @Test
    void theFirstScreenTellsTheSavingTheLongPoleAndTheShadows() throws IOException {
        manager.send("DELETE", "/api/shadows", "", AUTHORIZED);
        patiently().until(() -> manager.get("/api/shadows", AUTHORIZED).json().hasNonNull("since"));
        patiently().until(() -> {
            broker.search("popular", "");
            return manager.get("/api/shadows", AUTHORIZED)
                            .json()
                            .at("/live/saved_calls")
                            .asInt()
                    > 0;
        });
        IntStream.range(0, 320).forEach(i -> broker.search("popular", ""));

        awaitText("#verdict-why", "No shadow saves even a point more");
        patiently().untilAsserted(() -> {
            JsonNode live = manager.get("/api/shadows", AUTHORIZED).json().get("live");
            assertThat(text("#saved-calls").replace(",", ""))
                    .isEqualTo(live.get("saved_calls").asText());
            assertThat(Double.parseDouble(text("#saved-money")))
                    .isEqualTo(live.get("saved_calls").asDouble() / 2 * 0.25);
        });
        awaitText("#saved-wait", "min");
        awaitText("#pole", "tardy");
        awaitText("#shadow-bars", "gpacs, 1 MB (live)");
        awaitText("#resources", "tardy healthy");
        awaitText("#freshness-rows", "tardy");
        awaitText("#value-rows", "this month");
        awaitText("#spend-rows", "resource this month");
        patiently().until(() -> browser.findAll(".plot:not(.empty) canvas").size() == 4);
        browser.photograph("dashboard");

        browser.resize(360, 740);
        patiently()
                .until(() -> (Long) browser.driver.executeScript("return document.documentElement.scrollWidth") <= 360);
    }

    @Test
    void aHostileQueryIsLookedUpAndPurgedAsText() {
        broker.search(HOSTILE, "");
        broker.search(HOSTILE, "");
        show("cache");

        patiently().untilAsserted(() -> {
            type("#lookup input", HOSTILE + Keys.ENTER);
            awaitText("#variants h3", HOSTILE);
            assertThat(text("#variants"))
                    .contains("Asked 2 times", "The policy values", "quick goes first", "tardy cached");
        });
        browser.find("#purge-query").click();
        awaitText("#confirm", HOSTILE);
        browser.find("#confirm-yes").click();

        awaitText("#lookup-result", "Purged 2 entries");
        type("#lookup input", HOSTILE + Keys.ENTER);
        awaitText("#lookup-result", "Nothing is cached for “" + HOSTILE);
    }

    @Test
    void aResourceIsPurgedOnlyOnceThatIsConfirmed() {
        broker.search("hats", "");
        show("cache");
        browser.find("#purge option[value=quick]").click();

        browser.find("#purge button").click();
        browser.driver.switchTo().activeElement().sendKeys(Keys.ENTER);
        assertThat(broker.search("hats", "").statuses()).isEqualTo("quick=hit tardy=hit");

        browser.find("#purge button").click();
        browser.find("#confirm-yes").click();
        awaitText("#purge-result", "Purged");
        assertThat(broker.search("hats", "").statuses()).isEqualTo("quick=miss tardy=hit");
    }

    @Test
    void thePolicyIsChangedAndHandedBackToTheSettings() {
        show("cache");

        browser.find("#change option[value=ql-lru]").click();
        browser.find("#change .primary").click();
        awaitText("#policy-config", "ql-lru");
        assertThat(manager.get("/api/cache", AUTHORIZED).json().get("overridden"))
                .hasToString("[\"policy\"]");

        type("#change [name=capacity]", "<b>lots" + Keys.ENTER);
        awaitText("#change-result", "not '<b>lots'");
        assertThat(browser.complaints()).singleElement().asString().contains("400");

        browser.find("#revert").click();
        awaitText("#policy-config", "gpacs");
        patiently().until(() -> manager.get("/api/shadows", AUTHORIZED).json().hasNonNull("since"));
    }

    @Test
    void aLongSimulationIsCancelledAndAShortOneGivesItsReport() throws IOException {
        show("what-if");
        simulate("long.txt", 1_000_000);
        awaitText("#stage", "Simulating");
        browser.find("#cancel").click();
        awaitText("#simulate-result", "Cancelled");
        patiently()
                .until(() ->
                        manager.send("POST", "/api/simulations", "", AUTHORIZED).status() == 400);

        simulate("<img src=x onerror=alert(1)>.txt", 2_000);

        awaitText("#simulate-result", "Simulated 2,000 requests");
        browser.driver.switchTo().frame(browser.find("#report iframe"));
        awaitText("h1", "<img src=x onerror=alert(1)>.txt");
        assertThat(text("table.changes")).contains("fold-case: true", "quorum: 1");
        assertThat(text("table:not(.changes)")).contains("gpacs", "adaptive", "ql-lru");
        assertThat(browser.find(".advice").getCssValue("display"))
                .as("its style sheet is allowed")
                .isEqualTo("flex");
        browser.driver.switchTo().defaultContent();
    }

    private static void simulate(String name, int requests) throws IOException {
        var random = new SplittableRandom(1);
        Path log = Files.write(
                folder.resolve(name),
                random.ints(requests, 0, requests / 50)
                        .mapToObj(query -> "query " + query)
                        .toList());
        browser.find("#log").sendKeys(log.toString());
        browser.find("#run").click();
    }

    private static void show(String view) {
        browser.find("nav [href='#" + view + "']").sendKeys(Keys.ENTER);
        patiently().until(() -> browser.find("#" + view + "-view").isDisplayed());
    }

    private static void type(String selector, String keys) {
        browser.find(selector).clear();
        browser.find(selector).sendKeys(keys);
    }

    private static String text(String selector) {
        return browser.find(selector).getText();
    }

    private static void awaitText(String selector, String expected) {
        patiently().untilAsserted(() -> assertThat(text(selector)).contains(expected));
    }

    private static ConditionFactory patiently() {
        return await().atMost(Program.MAX_WAIT).pollInSameThread().ignoreExceptionsInstanceOf(WebDriverException.class);
    }
}
