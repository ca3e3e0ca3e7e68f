package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The type {@code meilisearch} against a real Meilisearch. */
class MeilisearchIT extends DocumentEngineContract {
    @BeforeAll
    void start(@TempDir Path folder) throws IOException {
        Meilisearch engine = Meilisearch.start(folder);
        start(
                engine,
                folder,
                "",
                Map.of(
                        "cropped",
                                engine.settings("docs")
                                        + ", body: {attributesToCrop: [text], cropLength: 3}, fields: {content: \"{/_formatted/text}\"}",
                        "no-index", engine.settings("missing"),
                        "wrong-key", engine.settings("docs").replace(Meilisearch.KEY, "not-the-key")));
    }

    @Test
    void aCroppedFieldCanBeMapped() {
        assertThat(rig.results("cropped", "epilogue", 1))
                .hasSize(8)
                .allSatisfy(result -> assertThat(result.get("content").asText()).matches("….* kite epilogue"));
    }

    @Test
    void checkGivesTheEnginesOwnWordsForAMissingIndexAndAWrongKey() {
        assertThat(findings.get("no-index").toString()).contains("HTTP 404", "Index `missing` not found");
        assertThat(findings.get("wrong-key").toString()).contains("HTTP 403", "API key is invalid");
    }
}
