package io.longpole.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** What {@code inspect} makes of files that are more, or less, than a row for each request. */
class LogsAsPeopleHaveThemTest {
    @TempDir
    Path folder;

    static Stream<Arguments> logs() {
        return Stream.of(
                arguments("no header, and an event that sounds like one", 3, 2, """
                        2025-05-06 10:00:00,query,oak desk
                        2025-05-06 10:00:09,query,lamp
                        2025-05-06 10:00:12,click,lamp
                        2025-05-06 10:01:00,query,oak desk
                        """),
                arguments(
                        "the same with a spreadsheet's days",
                        2,
                        2,
                        "45783.5,query,oak desk\n45783.5006944,query,lamp\n"),
                arguments("events of several kinds", 2, 2, """
                        time,event_name,search_term
                        2025-05-06 10:00:00,view_search_results,lamp
                        2025-05-06 10:00:05,select_item,lamp
                        2025-05-06 10:01:00,view_search_results,rug
                        """),
                arguments("a count of results, and pages", 3, 2, """
                        time,query,count,page
                        2025-05-06 10:00:00,lamp,12,1
                        2025-05-06 10:00:20,lamp,12,2
                        2025-05-06 10:01:00,lamp,12,1
                        """),
                arguments(
                        "Solr, after a long start",
                        4,
                        3,
                        "\tat org.example.Loader.load(Loader.java:7)\n".repeat(300) + """
                        2025-05-06 10:00:00.001 INFO  (main) [] o.a.s.c.S.Request webapp=null path=null params={q=warm&event=firstSearcher} hits=0 status=0 QTime=9
                        2025-05-06 10:00:01.001 INFO  (qtp1) [x:a] o.a.s.c.S.Request webapp=/solr path=/admin/ping params={q=ping} status=0 QTime=1
                        2025-05-06 10:00:02.001 INFO  (qtp1) [x:a] o.a.s.c.S.Request webapp=/solr path=/select params={q=oak+desk&isShard=true} hits=2 status=0 QTime=1
                        2025-05-06 10:00:02.002 INFO  (qtp1) [x:a] o.a.s.c.S.Request webapp=/solr path=/select params={q=oak+desk&start=0} hits=2 status=0 QTime=900
                        2025-05-06 10:00:02.003 WARN  (qtp1) [x:a] o.a.s.c.S.SlowRequest slow: webapp=/solr path=/select params={q=oak+desk&start=0} hits=2 status=0 QTime=900
                        2025-05-06 10:00:03.001 INFO  (qtp2) [x:a] o.a.s.c.S.Request webapp=/solr path=/select params={wt=json&q=oak%20desk} rid=h-1 hits=2 status=0 QTime=1
                        2025-05-06 10:00:04.001 INFO  (qtp2) [x:a] o.a.s.c.S.Request webapp=/solr path=/select params={q=oak+desk&start=10} hits=2 status=0 QTime=1
                        2025-05-06 10:00:05.001 INFO  (qtp2) [x:a] o.a.s.c.S.Request webapp=/solr path=/query params={q={!dismax}100%+wool} hits=0 status=0 QTime=1
                        """),
                arguments("a query that quotes Solr, and others that look like messages", 3, 3, """
                        time,query
                        2025-05-06 10:00:01,INFO webapp=/solr path=/select params={q=a} status=500
                        2025-05-06 10:00:02,java ERROR lamp
                        2025-05-06 10:00:03,python WARN rug
                        """),
                arguments("kinds of search, which are no events", 3, 3, """
                        time,type,query,offset
                        2025-05-06 10:00:01,search,lamp,0
                        2025-05-06 10:00:02,news,rug,0
                        2025-05-06 10:00:03,image_search,lamp,10
                        """),
                arguments("events in a tracker's own words", 1, 1, """
                        {"timestamp": "2025-05-06T10:00:01Z", "event": "Products Searched", "query": "lamp"}
                        {"timestamp": "2025-05-06T10:00:02Z", "event": "Product Clicked", "query": "lamp"}
                        """),
                arguments("Solr, with the words in another parameter", 2, 2, """
                        2025-05-06 10:00:01.001 INFO  (qtp1) [x:a] o.a.s.c.S.Request webapp=/solr path=/select params={q={!edismax+v%3D$qq}&qq=lamp} hits=2 status=0 QTime=1
                        2025-05-06 10:00:02.001 INFO  (qtp1) [x:a] o.a.s.c.S.Request webapp=/solr path=/select params={q={!edismax+v%3D$qq}&qq=rug} hits=2 status=0 QTime=1
                        """),
                arguments("Solr, with java.util.logging", 2, 1, """
                        May 6, 2012 10:00:00 AM org.apache.solr.core.SolrCore execute
                        INFO: [a] webapp=/solr path=/select params={q=lamp} hits=2 status=0 QTime=1
                        """.repeat(2)),
                arguments("User Behavior Insights", 2, 2, """
                        {"index": {"_index": "ubi_events", "_id": "1"}}
                        {"action_name": "search", "query_id": "7", "user_query": "lamp", "timestamp": 1746525600000}
                        {"action_name": "click", "query_id": "7", "user_query": "lamp", "timestamp": 1746525601000}
                        {"index": {"_index": "ubi_queries", "_id": "2"}}
                        {"query_id": "7", "user_query": "lamp", "query": "match_all", "timestamp": 1746525600000}
                        {"query_id": "8", "user_query": "rug", "query": "match_all", "timestamp": 1746525609000}
                        """),
                arguments(
                        "pages in an access log",
                        4,
                        3,
                        accessLog("q=lamp", "q=lamp&page=1", "q=lamp&page=2", "start=20&q=lamp")),
                arguments("pages that count from 0", 3, 2, accessLog("q=lamp", "q=lamp&page=0", "q=lamp&page=1")));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("logs")
    void onlySearchesCountAndPagesAreApart(String kind, int requests, int distinct, String text) throws IOException {
        Outcome outcome = inspect(Files.writeString(folder.resolve("log"), text));

        assertThat(outcome.json().get("requests").asInt()).as(kind).isEqualTo(requests);
        assertThat(outcome.json().get("distinct_queries").asInt()).isEqualTo(distinct);
        assertThat(outcome.json().get("first_time").isTextual()).isTrue();
        assertThat(outcome.err()).doesNotContain("may be a summary", "skipped");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Day,Search term,Total unique searches~2025-05-06,lamp,31~2025-05-07,lamp,8        | it is a summary with counts in "Total unique searches"
            Häufigste Suchanfragen,Klicks,Impressions~lamp,3,40~rug,1,9                       | it is a summary
            query;count~lamp;1.204~rug;17                                                     | it is a summary
            {"key": "lamp", "doc_count": 12}~{"key": "rug", "doc_count": 3}                   | it is a summary
            label,nb_visits,nb_hits~lamp,12,30~rug,3,4                                        | it is a summary
            2025-05-06,lamp,31~2025-05-07,lamp,8                                              | it is a summary
            <!-- saved -->~<HTML><body>Session expired</body></HTML>                          | a web page
            {"action_name": "click", "query_id": "7", "user_query": "lamp"}                   | holds only events
            2025-05-06 10:00:00 INFO [main] Started~2025-05-06 10:00:01 WARN [main] Slow disk | a program's own log
            """)
    void whatIsNoLogOfRequestsIsRefused(String lines, String cause) throws IOException {
        inspect(Files.writeString(folder.resolve("log.csv"), lines.replace('~', '\n')))
                .assertOneLine(2, cause);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            id,query,hits~1,lamp,12~2,rug,3                                              | it may be a summary
            time,query,count~2025-05-06 10:00,lamp,12~2025-05-06 10:05,lamp,3            | it may be a summary
            time,query,impressions~2025-05-06 10:00:07,lamp,12~2025-05-06 10:05:09,rug,3 | it may be a summary
            event,query~search,lamp~view_search_results,lamp~click,lamp                  | each row with "search" or "view_search_results"
            """)
    void whatMayBeMiscountedIsReadWithAWarning(String lines, String warning) throws IOException {
        Outcome outcome = inspect(Files.writeString(folder.resolve("log.csv"), lines.replace('~', '\n')));

        assertThat(outcome.json().get("requests").asInt()).isEqualTo(2);
        assertThat(outcome.err()).contains(warning);
    }

    @Test
    void filtersThatAreIgnoredAreNamed() throws IOException {
        Path log =
                Files.writeString(folder.resolve("access.log"), accessLog("q=lamp&utm_source=x", "q=lamp&colour=red"));

        assertThat(inspect(log).err()).contains("differ only in \"colour\" count as repeats");
    }

    @ParameterizedTest
    @CsvSource({"windows-1252, crème brûlée", "GBK, 北京今天的天气怎么样"})
    void aCodePageIsReadWithAWarning(String codePage, String query) throws IOException {
        Path log = Files.writeString(
                folder.resolve("log.txt"),
                IntStream.range(0, 30_000).mapToObj(i -> i + "\n").collect(Collectors.joining())
                        + (query + "\n").repeat(3),
                Charset.forName(codePage));

        Outcome outcome = inspect(log);

        assertThat(outcome.json().at("/top_queries/0/query").asText()).isEqualTo(query);
        assertThat(outcome.err()).contains("is not UTF-8, and was read as");
    }

    @Test
    void aWorkbooksLongestSheetIsReadWithItsDates() throws IOException {
        Path file = folder.resolve("searches.xlsx");
        try (OutputStream out = Files.newOutputStream(file);
                var workbook = new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
            workbook.newWorksheet("About").value(0, 0, "Exported on Tuesday");
            Worksheet sheet = workbook.newWorksheet("Searches");
            sheet.value(1, 0, "When");
            sheet.value(1, 2, "Query");
            for (int row = 2; row < 5; row++) {
                sheet.value(row, 0, LocalDateTime.of(2025, 5, 6, 6 * (row - 2), 0));
                sheet.style(row, 0).format("dd/mm/yyyy hh:mm").set();
            }
            sheet.value(2, 2, "\"oak\", desk");
            sheet.value(3, 2, 1984);
            sheet.value(4, 2, "\"oak\", desk");
        }

        Outcome outcome = inspect(file);

        assertThat(outcome.json().get("top_queries").findValuesAsText("query"))
                .containsExactly("\"oak\", desk", "1984");
        assertThat(outcome.json().get("last_time").asText()).isEqualTo("2025-05-06T12:00:00Z");
        assertThat(outcome.err()).contains("only the longest was read, \"Searches\"");
    }

    private static String accessLog(String... queries) {
        return Stream.of(queries)
                .map("10.0.0.1 - - [06/May/2025:10:00:00 +0000] \"GET /s?%s HTTP/1.1\" 200 9\n"::formatted)
                .collect(Collectors.joining());
    }

    private static Outcome inspect(Path log) {
        return Outcome.of("inspect", log, "--format", "json");
    }
}
