package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.status;
import static io.longpole.system.BrokerRig.KEY;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.longpole.store.TestRedis;
import io.longpole.system.BrokerRig.Item;
import io.longpole.system.Http.Reply;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.interactions.Actions;

/** The search page in Chromium. The broker wants a key, so every link must keep the path that it came by. */
class SearchPageIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static Browser browser;
    private static BrokerRig rig;
    private static String home;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        browser = new Browser();
        rig = new BrokerRig(redis, folder, "cache: {near-cache: 0s}", "search: {api-keys: " + KEY + "}");
        home = rig.http.url() + "/key/" + KEY + "/";
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
        if (rig != null) {
            rig.close();
        }
    }

    @BeforeEach
    void reset() {
        rig.forget();
        browser.resize(1280, 800);
    }

    @AfterEach
    void theConsoleIsSilentAndNothingCameFromElsewhere() {
        browser.allowScripts(true);
        assertThat(browser.complaints()).isEmpty();
        assertThat(browser.loaded()).allMatch(url -> url.startsWith(home));
    }

    @Test
    void aSearchNamesEachResultsSourcesAndMarksTheLongPole() {
        rig.http.search("tea", "&engines=a", "X-API-Key", KEY);
        browser.driver.get(home);

        browser.find("#q").sendKeys("tea", Keys.ENTER);

        awaitTexts("main > .answer .sources", "Found by a b", "Found by a", "Found by b");
        assertThat(texts(".strip .status")).containsExactly("hit", "miss");
        assertThat(texts(".strip .time")).allMatch(time -> time.matches("[\\d.]+ m?s"));
        assertThat(texts(".long-pole .name")).containsExactly("b");
        assertThat(browser.driver.getTitle()).isEqualTo("tea · Longpole");
        assertThat(rig.upstream.calls()).containsExactly("a", "b");
    }

    @Test
    void cachedResultsShowWhileASlowResourceIsAwaited() {
        rig.http.search("slow", "&engines=a", "X-API-Key", KEY);
        CountDownLatch release = rig.upstream.hold("b");
        browser.driver.get(home);

        // The driver would wait for its own page to finish, so it watches another window.
        browser.driver.executeScript("window.watched = window.open('search?q=slow')");

        await().atMost(Program.MAX_WAIT).until(() -> watched(".strip .status").equals(List.of("hit", "waiting")));
        assertThat(watched(".result h3")).containsExactly("Found by all", "Found by one");
        browser.driver.executeScript("watched.document.querySelector('.result h3 a').focus()");
        release.countDown();
        await().atMost(Program.MAX_WAIT).until(() -> watched(".strip .status").equals(List.of("hit", "miss")));
        assertThat(watched(".result h3")).hasSize(3);
        assertThat(browser.driver.executeScript("return watched.document.activeElement.href"))
                .isEqualTo("https://shared.example/");
        assertThat(rig.upstream.calls()).containsExactly("a", "b");
        browser.driver.executeScript("watched.close()");
    }

    @Test
    void withoutJavaScriptOneCanChooseResourcesSearchAndPage() {
        browser.allowScripts(false);
        browser.driver.get(home + "?language=de");
        browser.find("[value=b]").click();
        browser.find("[value=news]").click();

        browser.find("#q").sendKeys("a&b", Keys.ENTER);
        awaitTexts(".strip .name", "a", "news");
        assertThat(browser.findAll("main > template"))
                .as("previews that no script took")
                .isNotEmpty();
        assertThat(browser.findAll(".result")).hasSize(3);
        browser.find("[rel=next]").click();

        awaitTexts("nav span", "Page 2");
        assertThat(browser.findAll(":checked"))
                .map(box -> box.getDomAttribute("value"))
                .containsExactly("a", "news");
        assertThat(rig.upstream.requests())
                .map(call -> call.getUrl())
                .containsExactlyInAnyOrder(
                        "/a?q=a%26b&page=1&lang=de",
                        "/news?q=a%26b&page=1&lang=de", "/a?q=a%26b&page=2&lang=de", "/news?q=a%26b&page=2&lang=de");
        browser.find("[rel=prev]").click();
        awaitTexts(".strip .status", "hit", "hit");
    }

    @Test
    void anEventSourceIsServedFromTheCache() {
        // The page's policy lets no script connect, so this stands for another page of the same origin.
        browser.driver.get(home + "assets/search.css");

        var statuses = Stream.generate(
                        () -> browser.driver.executeAsyncScript("""
                const [url, report] = arguments;
                const search = new EventSource(url);
                search.addEventListener('done', (event) => {
                  search.close();
                  report(JSON.parse(event.data).resources[0].status);
                });""", home + "search/stream?q=events&engines=a"))
                .limit(5)
                .toList();

        assertThat(statuses).containsExactly("miss", "hit", "hit", "hit", "hit");
        assertThat(rig.upstream.calls()).containsExactly("a");
        // The browser may have asked for an icon, which a style sheet does not name.
        assertThat(browser.complaints()).allMatch(complaint -> complaint.contains("favicon.ico"));
        browser.driver.get(home);
    }

    @Test
    void aReloadUsesTheCacheAndAForcedOneDoesNot() {
        browser.driver.get(home + "search?q=reload&engines=a");
        awaitTexts("main > .answer .strip .status", "miss");

        browser.driver.navigate().refresh();
        awaitTexts("main > .answer .strip .status", "hit");
        browser.driver.executeCdpCommand("Page.reload", Map.of("ignoreCache", true));

        awaitTexts("main > .answer .strip .status", "miss");
        assertThat(rig.upstream.calls()).containsExactly("a", "a");
    }

    @Test
    void theFormAddsNoFilterOfItsOwn() {
        browser.driver.get(home);

        browser.find("#q").sendKeys("70% tea", Keys.ENTER);

        awaitTexts("main > .answer .strip .name", "a", "b");
        assertThat(browser.driver.getCurrentUrl()).isEqualTo(home + "search?q=70%25+tea&engines=a&engines=b");
    }

    @Test
    void theKeyboardAloneIsEnough() {
        browser.driver.get(home);
        await().atMost(Program.MAX_WAIT).until(() -> "q".equals(focused().getDomAttribute("id")));

        press("jk/", Keys.TAB, Keys.TAB, Keys.SPACE, Keys.ENTER);
        awaitTexts("main > .answer .strip .name", "b");
        await().atMost(Program.MAX_WAIT).until(() -> browser.findAll("#preview").isEmpty());

        press(Keys.TAB, Keys.ENTER, Keys.TAB);
        assertThat(focused().getText()).isEqualTo("Found by all");
        press("j");
        assertThat(focused().getText()).isEqualTo("Found by one");
        press("k");
        assertThat(focused().getText()).isEqualTo("Found by all");
        press("/");
        assertThat(focused().getDomProperty("value")).isEqualTo("jk/");
    }

    @Test
    void hostileTextStaysTextAndFitsAPhone() {
        String hostile = "\"'></template></title><!-- answer --><img src=x onerror=alert(1)>{frame.version}&lt;";
        String link = "https://bank.example@a.example/'onclick='alert(1)" + "w".repeat(300);
        rig.answer("a", new Item(link, hostile, "w".repeat(300) + hostile));
        rig.answer("b", new Item("javascript:alert(1)", "Script", ""), new Item(link, "", ""));
        browser.resize(360, 700);

        browser.driver.get(home + "search?q=" + URLEncoder.encode(hostile, UTF_8));

        awaitTexts(".result h3", hostile);
        assertThat(browser.find("#q").getDomProperty("value")).isEqualTo(hostile);
        assertThat(browser.driver.getTitle()).startsWith(hostile);
        assertThat(browser.find(".result a").getDomAttribute("href")).isEqualTo(link);
        assertThat(texts(".address span")).containsExactly("a.example");
        assertThat(browser.findAll("main img, [onclick]")).isEmpty();
        assertThat((Long) browser.driver.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(360);
    }

    @Test
    void anOutageLooksDifferentFromNoResults() {
        Stream.of("a", "b").forEach(rig::answer);
        browser.driver.get(home + "search?q=nothing");
        awaitTexts(".notice h2", "No results");

        rig.upstream.answer("a", status(404));
        browser.driver.get(home + "search?q=partial");
        awaitTexts(".answer .warning", "Results may be missing: no answer from a. Try again");

        rig.upstream.answer("b", status(400));
        browser.driver.get(home + "search?q=outage");
        awaitTexts(".notice h2", "No resource answered");
        assertThat(browser.find(".strip").getText()).contains("HTTP 404", "HTTP 400");
    }

    @Test
    void aClientThatIsNoBrowserGetsJustTheFinishedPageUnderAStrictPolicy() {
        Reply page = rig.http.get("/search?q=plain", "X-API-Key", KEY);

        assertThat(page.text()).containsOnlyOnce("Found by all").doesNotContain("<template>");
        assertThat(page.header("Cache-Status")).isEqualTo("Longpole; fwd=miss; stored");
        assertThat(page.header("Content-Security-Policy"))
                .startsWith("default-src 'none'")
                .doesNotContain("unsafe");
        assertThat(page.header("Referrer-Policy")).isEqualTo("no-referrer");
    }

    @Test
    void aBadParameterGetsAPageThatSaysWhyAndKeepsTheRest() {
        Reply page = rig.http.get("/search?q=kept&language=%3Cno%3E&safesearch=2", "X-API-Key", KEY);

        assertThat(page.status()).isEqualTo(400);
        assertThat(page.text())
                .contains("value=\"kept\"", "language must be", "name=\"safesearch\" value=\"2\"")
                .doesNotContain("name=\"language\"");
    }

    private static void press(CharSequence... keys) {
        new Actions(browser.driver).sendKeys(keys).perform();
    }

    private static WebElement focused() {
        return browser.driver.switchTo().activeElement();
    }

    private static List<String> texts(String selector) {
        return browser.findAll(selector).stream()
                .map(element -> element.getDomProperty("textContent").strip().replaceAll("\\s+", " "))
                .toList();
    }

    private static void awaitTexts(String selector, String... expected) {
        await().atMost(Program.MAX_WAIT)
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(() -> assertThat(texts(selector)).containsExactly(expected));
    }

    private static List<String> watched(String selector) {
        var texts = (List<?>) browser.driver.executeScript(
                "return [...watched.document.querySelectorAll(arguments[0])].map(e => e.textContent)", selector);
        return texts.stream().map(String::valueOf).toList();
    }
}
