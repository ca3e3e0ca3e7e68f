package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The type {@code opensearch} against a real OpenSearch. */
class OpenSearchIT extends DocumentEngineContract {
    private OpenSearch engine;

    @BeforeAll
    void start(@TempDir Path folder, @TempDir Path serversFolder) throws IOException {
        engine = OpenSearch.start(serversFolder);
        String docs = engine.settings("docs");
        start(
                engine,
                folder,
                "/_source",
                Map.of(
                        "stops-early", docs + ", body: {terminate_after: 1}",
                        "could-stop-early", docs + ", body: {terminate_after: 1000}",
                        "sorted", docs + ", body: {sort: [_doc]}",
                        "failed-shard", engine.settings("docs,scans") + ", body: {sort: [date]}",
                        "highlighted", docs + """
                        , body: {highlight: {fields: {text: {}}}}, html: [content],
                          fields: {url: "https://shop.example/{/_id}", content: "{/highlight/text}"}\
                        """.replace("\n", ""),
                        "no-index", engine.settings("missing")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"stops-early", "failed-shard"})
    void aPartialAnswerFailsAndIsNotCached(String resource) {
        for (int i = 0; i < 2; i++) {
            Http.Reply reply = rig.search(resource, "kite", 1);

            assertThat(reply.statuses()).isEqualTo(resource + "=error");
            assertThat(reply.reasons()).singleElement().asString().contains("partial");
        }
    }

    /** The type does not count the hits, which lets the engine stop once it has a page. That is no partial answer. */
    @ParameterizedTest
    @ValueSource(strings = {"none", "auto", "all"})
    void aWholeAnswerIsNeverTakenForOneThatEndedEarly(String concurrentSearch) {
        engine.send(
                "PUT", "/docs/_settings", "{\"search.concurrent_segment_search.mode\": \"" + concurrentSearch + "\"}");

        for (String resource : new String[] {"docs", "sorted", "could-stop-early"}) {
            assertThat(rig.results(resource, "kite", 1)).isNotEmpty();
        }
    }

    @Test
    void checkGivesTheReasonOfAFailedShard() {
        assertThat(findings.get("failed-shard").get("hints").toString())
                .contains("No mapping found for [date] in order to sort on")
                .doesNotContain("has values at");
    }

    @Test
    void checkNamesAMissingIndex() {
        assertThat(findings.get("no-index").toString()).contains("HTTP 404", "no such index [missing]");
    }

    @Test
    void whatAHitHasBesideItsDocumentCanBeMapped() {
        assertThat(rig.results("highlighted", "epilogue", 1)).hasSize(8).allSatisfy(result -> {
            assertThat(result.get("url").asText()).matches("https://shop.example/\\d+");
            assertThat(result.get("content").asText()).endsWith("epilogue").hasSizeLessThan(300);
        });
    }
}
