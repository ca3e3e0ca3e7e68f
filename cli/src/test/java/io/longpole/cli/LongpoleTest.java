package io.longpole.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.cli.output.Format;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LongpoleTest {
    @TempDir
    Path folder;

    @Test
    void bareCommandListsTheSubcommands() {
        assertThat(Outcome.of().out()).contains("inspect", "replay", "generate");
    }

    @ParameterizedTest
    @CsvSource({
        "inspct, did you mean inspect?",
        "inspect, LOG",
        "inspect absent.log, absent.log: no such file",
        "inspect a --format xml, --format",
        "inspect a --encoding klingon, klingon is no known encoding",
        "generate --requests 0, --requests must lie between 1 and",
        "generate --recency 0.99, --recency",
        "generate --output absent/log.tsv, its folder does not exist",
        "replay a, --url",
        "replay a --url ftp://localhost, not an address",
        "replay a --url localhost --rate 1 --speed 1, pass only one",
        "replay a --url localhost --rate NaN, --rate must lie between",
        "replay a --url localhost --warmup 120%, --warmup"
    })
    void mistakeGetsOneLineAndStatus2(String line, String cause) {
        Outcome.of((Object[]) line.split(" ", -1)).assertOneLine(2, cause);
    }

    @Test
    void generatedLogIsInspected() throws IOException {
        Path log = folder.resolve("log.tsv.gz");
        Outcome.of("generate", "--requests", 500, "--novelty", 1, "--recency", 0, "--output", log);

        JsonNode facts = Outcome.of("inspect", log, "--format", "json").json();

        assertThat(facts.get("requests").asInt()).isEqualTo(500);
        assertThat(facts.get("distinct_queries").asInt()).isEqualTo(500);
        assertThat(facts.get("skipped_rows").asInt()).isZero();
        assertThat(facts.get("format").asText()).isEqualTo("tsv");
        assertThat(facts.get("encoding").asText()).isEqualTo("UTF-8");
    }

    @Test
    void skippedRowsAreAWarningAndControlCharactersNeverReachTheTerminal() throws IOException {
        Path log = Files.writeString(folder.resolve("log"), "id,query\n1,red\u001b[2Jshoes\n2,\n3,hats\n");

        Outcome outcome = Outcome.of("inspect", log);

        assertThat(outcome.err()).startsWith("warning: ").contains("line 3 (no query)");
        assertThat(outcome.out()).contains("red [2Jshoes");
    }

    @Test
    void csvCellsCannotBecomeFormulas() {
        record Cells(String userText, double gain) implements Format.Result {
            @Override
            public String toTable() {
                return userText;
            }
        }

        assertThat(Format.CSV.render(new Cells("=SUM(1,2)", -1.23456)))
                .isEqualTo("user_text,gain\n\"'=SUM(1,2)\",-1.235\n");
    }
}
