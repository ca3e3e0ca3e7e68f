package io.longpole.simulator.log;

import static io.longpole.simulator.log.Logs.queriesOf;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.BadInputException;
import io.longpole.input.text.TimeColumn.DateOrder;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogReaderTest {
    private static final String RECORD = """
            {"v":1,"time":"2026-01-02T03:04:05.678Z","query":"café",%s"resources":[\
            {"name":"docs","status":"miss","latency_ms":123.456,"bytes":2345,"fee":0.005},\
            {"name":"wiki","status":"error","latency_ms":9}]}
            """;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "paris, france\nrome, italy\nparis, france",
                "10,000 maniacs\nshoes\nhats, red\nsalt,pepper,oil",
                "shoes\nsql, query\nquery\ntime, date\nhats",
                "\"unclosed\nshoes\nhats\"",
                "2024\n1984\n12:30 train"
            })
    void punctuationInAPlainListStaysInItsQueries(String text) {
        assertThat(queriesOf(Logs.of(text))).isEqualTo(text.lines().toList());
    }

    @Test
    void anyNumberOfEmptyRowsIsPassedOver() {
        assertThat(queriesOf(Logs.of("\n".repeat(500) + "shoes"))).containsExactly("shoes");
        assertThat(queriesOf(Logs.of("id,query\n" + ",\n".repeat(9) + "1,shoes")))
                .containsExactly("shoes");
    }

    @Test
    void strayQuoteInATableSwallowsNoRows() {
        assertThat(queriesOf(Logs.of("id,query\n1,\"red shoes\n2,27\" monitor\n3,hats\n")))
                .containsExactly("\"red shoes", "27\" monitor", "hats");
    }

    @Test
    void columnOfDurationsCalledTimeLeavesTheOrderAlone() {
        QueryLog log = Logs.of("query,time\nb,0.9\na,0.1\nc,0.5\n");

        assertThat(queriesOf(log)).containsExactly("b", "a", "c");
        assertThat(log.hasTimes()).isFalse();
    }

    @Test
    void rowsWithoutARequestAreCountedAndTheFirstIsKept() {
        QueryLog log = Logs.of("time\tquery\n1700000000\ta\n1700000001\t \nsoon\tb\n1700000002\t" + "x".repeat(2001)
                + "\n1700000003\tc");

        assertThat(queriesOf(log)).containsExactly("a", "c");
        assertThat(log.provenance().skippedRows()).isEqualTo(3);
        assertThat(log.provenance().firstSkipped().orElseThrow().toString()).startsWith("line 3 (no query)");
    }

    @Test
    void caseIsFoldedOnlyOnRequest() {
        byte[] text = "Shoes\nSHOES\n".getBytes(UTF_8);

        assertThat(Logs.of(text, LogOptions.DETECT).distinctQueries()).isEqualTo(2);
        assertThat(queriesOf(Logs.of(text, new LogOptions(null, null, null, null, null, true))))
                .containsExactly("shoes", "shoes");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '^',
            value = {
                "ann,shoes~bob,hats ^ --log-format lines ^ 2",
                "time,who,what~1700000000,ann,shoes~1700000001,bob,hats ^ \"time\", \"who\", \"what\" ^ What",
                "{\"a\":\"x\",\"b\":{\"c\":\"shoes\"}}~{\"b\":{\"c\":\"hats\"}} ^ \"a\", \"b.c\" ^ b.c",
                "- [01/Mar/2006:01:00:00 +0100] \"GET /?k=shoes\"~- [01/Mar/2006:01:00:00 +0100] \"GET /?k=hats\" ^ \"k\" ^ k"
            })
    void unclearQueryFieldIsAskedForAndThenRead(String rows, String hint, String field) {
        String text = rows.replace('~', '\n');

        assertThatThrownBy(() -> Logs.of(text)).hasMessageContainingAll("--query-field", hint);
        assertThat(queriesOf(Logs.of(text.getBytes(UTF_8), new LogOptions(null, null, field, null, null, false))))
                .containsExactly("shoes", "hats");
    }

    @Test
    void unclearDateOrderIsAskedForAndThenRead() {
        String text = "date,query\n01/02/2024,a\n";
        var dayFirst = new LogOptions(null, null, null, null, DateOrder.DMY, false);

        assertThatThrownBy(() -> Logs.of(text)).hasMessageContainingAll("01/02/2024", "--date-order");
        assertThat(Instant.ofEpochMilli(Logs.of(text.getBytes(UTF_8), dayFirst).timeMillis(0)))
                .isEqualTo("2024-02-01T00:00:00Z");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '^',
            value = {
                "'' ^ holds no requests",
                "time,query ^ holds no requests",
                "time,query~1700000000, ^ every row was skipped",
                "time,query~teatime,a ^ --time-field none",
                "[~  {~    \"query\": \"a\"~  }~] ^ not one JSON object a line",
                "{\"v\":2,\"resources\":[]} ^ line 1: version 2 of the request log"
            })
    void logWithoutRequestsSaysWhy(String rows, String cause) {
        assertThatThrownBy(() -> Logs.of(rows.replace('~', '\n')))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void brokerLogKeepsItsCallsAndTellsPagesApart() {
        QueryLog log =
                Logs.of(RECORD.formatted("") + RECORD.formatted("\"params\":{\"pageno\":\"2\",\"language\":\"de\"},"));

        assertThat(log.resources()).containsExactly("docs", "wiki");
        assertThat(log.calls(1)).containsExactly(new Call(0, 123.456, 0.005, 2345), new Call(1, 9, 0, 0));
        assertThat(log.requests()).extracting(LoggedRequest::parameters).containsExactly("", "language=de&pageno=2");
        assertThat(List.of(log.text(0), log.text(1))).containsOnly("café");
    }

    @Test
    void brokerLogTornInsideACharacterLosesOnlyThatLine() {
        String whole = RECORD.formatted("");
        byte[] torn = Arrays.copyOf(whole.repeat(2).getBytes(UTF_8), whole.length() + whole.indexOf('é') + 2);

        QueryLog log = Logs.of(torn, LogOptions.DETECT);

        assertThat(log.size()).isEqualTo(1);
        assertThat(log.provenance().skippedRows()).isEqualTo(1);
    }

    @Test
    void warmupShareRoundsDownAndMustLeaveARequest() {
        assertThat(Warmup.parse("60%").of(27_326)).isEqualTo(16_395);
        assertThat(Warmup.parse("29%").of(100)).isEqualTo(29);
        assertThatThrownBy(() -> Warmup.parse("10").of(10)).hasMessageContaining("--warmup");
        assertThatThrownBy(() -> Warmup.parse("0.6")).isInstanceOf(BadInputException.class);
    }
}
