package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The type {@code mediawiki} against a real MediaWiki, whose stock search keeps titles and text apart. */
class MediaWikiIT {
    private static final String ODD_TITLE = "Rods & reels: 100% \"C++\"?/Змей";

    private static MediaWiki wiki;
    private static BackEndRig rig;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        wiki = MediaWiki.start(folder, pages());
        String settings = "type: mediawiki, url: \"" + wiki.url() + "\"";
        rig = new BackEndRig(
                folder,
                Map.of(
                        "wiki", settings,
                        "titles", settings + ", params: {srwhat: title}",
                        "text", settings + ", params: {generator: ~}",
                        "help", settings + ", params: {srnamespace: 12}"));
        rig.awaitReady();
    }

    private static Map<String, String> pages() {
        var random = new Random(1);
        var pages = new LinkedHashMap<String, String>();
        for (int i = 1; i <= 42; i++) {
            pages.put(
                    "Flight " + i,
                    "== Log ==\n" + Corpus.words(random, i == 7 ? 5_000 : 20) + " ripstop " + Corpus.words(random, 20));
        }
        for (int i = 1; i <= 12; i++) {
            pages.put("Festival " + i, "A day on the beach.");
        }
        pages.put("Rokkaku", "A fighter with six sides.");
        pages.put("Delta", "The delta has three sides.");
        pages.put("Wings", "Most are a delta.");
        pages.put("Delta conyne", "A box between two wings.");
        pages.put("Sled", "A '''sled''' has no [[spar|spars]] across.<ref>Ann's notes</ref> {{stub}}");
        pages.put("Воздушный змей", "Летает над морем. 海の上の凧。 Cerf-volant à l’été.");
        pages.put(ODD_TITLE, "Tackle for 1 < 2 & more.");
        pages.put("Help:Bridles", "How to tie one.");
        return pages;
    }

    @AfterAll
    static void stop() {
        if (rig != null) {
            rig.close();
        }
        if (wiki != null) {
            wiki.close();
        }
    }

    @Test
    void aWordInTheTextOf42PagesFindsThemAllInTheWikisOrder() {
        assertThat(allTitles("wiki", "ripstop")).hasSize(42).isEqualTo(wiki.titlesOf("text", "ripstop"));
        assertThat(rig.results("wiki", "ripstop", 1)).hasSize(10).allSatisfy(result -> {
            assertThat(result.get("content").asText()).contains("ripstop").doesNotContain("<span");
            assertThat(result.get("publishedDate").asText()).isEqualTo(MediaWiki.EDITED);
        });
    }

    @ParameterizedTest
    @CsvSource({"rokkaku, 1", "festival, 12"})
    void aWordThatIsOnlyInTitlesIsFoundToo(String word, int pages) {
        assertThat(wiki.titlesOf("text", word)).isEmpty();

        assertThat(allTitles("wiki", word))
                .hasSize(pages)
                .containsExactlyInAnyOrderElementsOf(wiki.titlesOf("title", word));
    }

    @Test
    void titleMatchesFollowTheTextMatchesWithoutRepeats() {
        assertThat(allTitles("wiki", "delta")).containsExactly("Delta", "Wings", "Delta conyne");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "морем",
                "змей",
                "凧",
                "l’été",
                "\"six sides\"",
                "rips*",
                "sides -fighter",
                "C++",
                "100%",
                "zeppelin",
                "\"sled",
                "a|b",
                "&srlimit=1",
                "*"
            })
    void anOddQueryGetsTheWikisOwnAnswer(String query) {
        List<String> expected = Stream.of("text", "title")
                .flatMap(what -> wiki.titlesOf(what, query).stream())
                .distinct()
                .toList();
        List<String> inText = wiki.titlesOf("text", query);

        // The wiki lists a page's title matches by their ids, not by their ranks.
        List<String> found = allTitles("wiki", query);
        assertThat(found).containsExactlyInAnyOrderElementsOf(expected);
        assertThat(found.subList(0, inText.size())).isEqualTo(inText);
    }

    @Test
    void aResourceCanSearchTitlesAloneOrTextAlone() {
        assertThat(allTitles("titles", "delta")).containsExactly("Delta", "Delta conyne");
        assertThat(allTitles("text", "delta")).containsExactly("Delta", "Wings");
    }

    @Test
    void aResourceKeepsToTheNamespaceThatItNames() {
        assertThat(allTitles("help", "bridles")).containsExactly("Help:Bridles");
        assertThat(allTitles("help", "rokkaku")).isEmpty();
    }

    @Test
    void aResultsLinkOpensItsPage() {
        JsonNode result = rig.results("wiki", "tackle", 1).get(0);
        Http http = wiki.server().http();

        assertThat(result.get("title").asText()).isEqualTo(ODD_TITLE);
        assertThat(result.get("content").asText()).isEqualTo("Tackle for 1 < 2 & more.");
        assertThat(http.get(result.get("url").asText().replace(http.url(), "") + "&action=raw")
                        .text())
                .isEqualTo("Tackle for 1 < 2 & more.");
    }

    @Test
    void checkWarnsOfWikitextAndOfASearchThatFindsNothing() throws IOException {
        Map<String, JsonNode> findings = rig.check("spars");

        assertThat(findings.values())
                .map(finding -> finding.get("status").asText())
                .containsOnly("ok");
        assertThat(findings.get("wiki").get("warnings").toString()).contains("looks like markup");
        assertThat(findings.get("titles").get("warnings").toString()).contains("found nothing");
    }

    /** Pages on until a page is empty. */
    private static List<String> allTitles(String resource, String query) {
        var titles = new ArrayList<String>();
        for (int page = 1; ; page++) {
            List<JsonNode> results = rig.results(resource, query, page);
            if (results.isEmpty()) {
                return titles;
            }
            results.forEach(result -> titles.add(result.get("title").asText()));
        }
    }
}
