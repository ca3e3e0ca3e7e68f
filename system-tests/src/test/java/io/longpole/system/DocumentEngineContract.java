package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.system.Corpus.Document;
import io.longpole.system.Corpus.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a type for a {@link DocumentEngine} must get right, judged by the engine's own answers. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class DocumentEngineContract {
    private static final int PAGE_SIZE = 10;
    private static final int MAX_CONTENT_LENGTH = 4_000;

    BackEndRig rig;

    /** What {@code check} says of each resource, for a query that both indexes have results for. */
    Map<String, JsonNode> findings;

    private DocumentEngine engine;

    /**
     * @param source the pointer from a hit to its document
     * @param more the resources that only one engine's tests use
     */
    void start(DocumentEngine started, Path folder, String source, Map<String, String> more) throws IOException {
        engine = started;
        var resources = new HashMap<>(more);
        resources.put("docs", engine.settings("docs"));
        resources.put("docs-as-text", engine.settings("docs") + ", html: [content]");
        resources.put("nested", engine.settings("docs") + """
                , fields: {url: "https://shop.example/{@/id}", title: "{@/author/name}", content: "{@/reviews/1/text}"}\
                """.replace("@", source));
        resources.put("scans", engine.settings("scans"));
        resources.put("scans-whole", engine.settings("scans") + ", fields: {content: \"{" + source + "/ocr}\"}");
        rig = new BackEndRig(folder, resources);
        engine.index("docs", Corpus.DOCUMENTS.stream().map(Document::source).toList());
        engine.index("scans", Corpus.scans());
        rig.awaitReady();
        findings = rig.check("rods");
    }

    @AfterAll
    void stop() {
        if (rig != null) {
            rig.close();
        }
        if (engine != null) {
            engine.close();
        }
    }

    @BeforeEach
    void forget() {
        rig.forget();
    }

    @Test
    void thePagesHoldEveryDocumentInTheEnginesOrderAndAreCached() {
        assertThat(engine.idsOf("docs", "kite", 100)).hasSameSizeAs(Corpus.DOCUMENTS);

        assertSamePages("kite", 9);

        assertThat(rig.search("docs", "kite", 2).statuses()).isEqualTo("docs=hit");
        assertSamePages("kite", 2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "epilogue",
                "змей",
                "凧",
                "طائرة",
                "l’été",
                "70% silk",
                "C++",
                "Dieppe",
                "\"box\" gust",
                "KITE reel"
            })
    void aQueryInAnyScriptFindsWhatTheEngineFinds(String query) {
        assertThat(engine.idsOf("docs", query, 1)).isNotEmpty();

        assertSamePages(query, 2);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "zeppelin",
                "\"kite",
                "kite\\",
                "title:kite",
                "kite AND (",
                "-kite",
                "*",
                "{query}",
                "\"}, \"size\": 1",
                "0.5",
                "🪁",
                "kyte",
                "<b>"
            })
    void anOddQueryGetsTheEnginesOwnAnswer(String query) {
        assertSamePages(query, 1);
    }

    @Test
    void fieldsInsideObjectsAndArraysCanBeMapped() {
        assertThat(rig.results("nested", "kite", 1))
                .map(result -> List.of(
                        result.get("url").asText(),
                        result.get("title").asText(),
                        result.get("content").asText()))
                .isEqualTo(engine.idsOf("docs", "kite", PAGE_SIZE).stream()
                        .map(id -> List.of("https://shop.example/" + id, "Author " + id, "Second of " + id))
                        .toList());
    }

    @Test
    void checkWarnsOfMarkupAndItsAdviceMendsIt() {
        assertThat(findings.get("docs").get("status").asText()).isEqualTo("ok");
        assertThat(findings.get("docs").get("warnings").toString()).contains("html: [content]");

        assertThat(findings.get("docs-as-text").get("warnings")).isEmpty();
        assertThat(rig.results("docs-as-text", "rods", 1).get(0).get("content").asText())
                .startsWith("Spare rods & reels ")
                .doesNotContain("<");
    }

    @ParameterizedTest
    @CsvSource({"1, 10", "2, 2"})
    void largeDocumentsAreFoundWhenTheirLargeFieldIsNotMapped(int page, int results) {
        assertThat(rig.results("scans", "survey", page)).hasSize(results);
    }

    @Test
    void aReplyThatIsTooLargeFailsItsOwnSearchAndCheckSaysWhatToDo() {
        for (int i = 0; i < 8; i++) {
            Http.Reply reply = rig.search("scans-whole", "survey", 1);
            assertThat(reply.statuses()).isEqualTo("scans-whole=error");
            assertThat(reply.reasons()).singleElement().asString().contains("5 MB");
        }

        assertThat(rig.results("scans-whole", "memo", 1)).hasSize(1);
        assertThat(findings.get("scans-whole").get("status").asText()).isEqualTo("failed");
        assertThat(findings.get("scans-whole").get("hints").toString()).contains("page-size");
    }

    private void assertSamePages(String query, int pages) {
        List<String> ids = engine.idsOf("docs", query, pages * PAGE_SIZE);
        for (int page = 1; page <= pages; page++) {
            List<Result> expected = ids.stream()
                    .skip((page - 1L) * PAGE_SIZE)
                    .limit(PAGE_SIZE)
                    .map(id -> Corpus.withId(id).result())
                    .filter(result -> !result.url().isEmpty())
                    .toList();
            List<JsonNode> results = rig.results("docs", query, page);

            assertThat(results)
                    .as("page %d", page)
                    .map(result -> result.get("url").asText())
                    .isEqualTo(expected.stream().map(Result::url).toList());
            for (int i = 0; i < results.size(); i++) {
                assertSame(results.get(i), expected.get(i));
            }
        }
    }

    private static void assertSame(JsonNode result, Result expected) {
        String content = result.get("content").asText();
        if (expected.content().length() > MAX_CONTENT_LENGTH) {
            assertThat(content).endsWith("…").hasSizeBetween(MAX_CONTENT_LENGTH - 20, MAX_CONTENT_LENGTH + 1);
            assertThat(expected.content()).startsWith(content.substring(0, content.length() - 1));
        } else {
            assertThat(content).isEqualTo(expected.content());
        }
        assertThat(result.get("title").asText()).isEqualTo(expected.title());
        assertThat(result.get("thumbnail").asText()).isEqualTo(expected.thumbnail());
        assertThat(result.get("publishedDate").asText("")).isEqualTo(expected.published());
    }
}
