package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.upstream.Domains;
import io.longpole.engine.upstream.Filters;
import io.longpole.engine.upstream.PageDetails;
import io.longpole.engine.upstream.Result;
import io.longpole.engine.upstream.ResultDetails;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.ReplyDetails.ReplyList;
import io.longpole.input.settings.ResourceApi.Field;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which results pass a search's filters, and which entries the filters share. */
class FiltersTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://example.com/a              | example.com             |                | true
            https://Docs.Example.com.:8443/a   | https://EXAMPLE.com/    |                | true
            https://example.com/a              | www.example.com         |                | true
            https://notexample.com/            | example.com             |                | false
            https://example.com.evil.test/     | example.com             |                | false
            https://example.com@evil.test/     | example.com             |                | false
            https://evil.test/?u=example.com   | example.com             |                | false
            https://nasa.gov/                  | *.gov,b.example         |                | true
            https://xn--bcher-kva.example/     | bücher.example          |                | true
            https://bücher.example/            |                         | bücher.example | false
            https://a.example.com/             | example.com             | a.example.com  | false
            https://example.com/blog/1         | example.com/blog        |                | true
            https://example.com/K%C3%B6ln/1    | example.com/Köln        |                | true
            https://example.com/blogs          | example.com/blog        |                | false
            """)
    void aHostCoversItsSubdomains(String link, String included, String excluded, boolean passes) {
        Cluster cluster = giving(new Cluster("", "a"), new Result(link, "it", "", "", ""));

        assertThat(cluster.broker()
                        .search(query("", domains(included, excluded)), "")
                        .titles())
                .isEqualTo(passes ? "it" : "");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-03-01                | 2024-03-01 | 2024-03-01 | in
            2024-03-01T23:59:59-08:00 | 2024-03-01 | 2024-03-01 | in
            2024-03-01T00:00:00       | 2024-03-01 |            | in
            2024-02-29T23:59:59Z      | 2024-03-01 |            | out
            2024-03-02                |            | 2024-03-01 | out
            2024-03                   | 2024-03-01 | 2024-03-31 | in
            2024-03                   | 2024-03-02 |            | undated
            2024                      | 2023-06-01 |            | in
            2024                      |            | 2024-12-30 | undated
            2023                      | 2024-01-01 |            | out
            ''                        | 2024-03-01 |            | undated
            """)
    void aResultMustBeShownToMeetTheDatesEvenWhereItsResourceWasSentThem(
            String published, LocalDate after, LocalDate before, String fate) {
        Cluster cluster =
                giving(new Cluster("", "a params: {from: '{after}', to: '{before}'}"), dated("it", published));

        assertThat(fateIn(cluster.broker().search(query("", dates(after, before)), "")))
                .isEqualTo(fate);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            167 | false | in
            169 | false | out
            169 | true  | out
                | false | undated
                | true  | in
            """)
    void aTimeRangeTrustsAnUndatedResultOnlyFromAResourceThatTakesIt(Integer hoursOld, boolean takesIt, String fate) {
        var cluster = new Cluster("", takesIt ? "a params: {t: '{time_range}'}" : "a");
        Instant now = Instant.ofEpochMilli(cluster.scheduler.currentTimeMillis());
        giving(
                cluster,
                dated(
                        "it",
                        hoursOld == null
                                ? ""
                                : now.minusSeconds(3_600L * hoursOld).toString()));

        assertThat(fateIn(cluster.broker().search(query("week", Filters.NONE), "")))
                .isEqualTo(fate);
    }

    @Test
    void aRangeThatAResourceHasNoWordForVouchesForNothing() {
        Cluster cluster = giving(
                new Cluster("", "a params: {t: '{time_range}'}, values: {time_range: {day: d}}"), dated("it", ""));

        assertThat(fateIn(cluster.broker().search(query("week", Filters.NONE), "")))
                .isEqualTo("undated");
    }

    @Test
    void aPaperPassesByAnyOfItsLinksAndItsMostExactDate() {
        var paper = new ResultDetails(Map.of(Field.DOI, TextNode.valueOf("10.5555/1")), Map.of());
        Cluster cluster =
                giving(new Cluster("", "a", "b"), new Result("https://doi.org/10.5555/1", "it", "", "", "2024", paper));
        cluster.answers.put(
                "b", query -> List.of(new Result("https://b.example/1", "it", "", "", "2024-06-10", paper)));

        assertThat(fateIn(cluster.broker().search(query("", dates(LocalDate.of(2024, 3, 1), null)), "")))
                .isEqualTo("in");
        assertThat(fateIn(cluster.broker().search(query("", domains("b.example", null)), "")))
                .isEqualTo("in");
    }

    @Test
    void aDateFromOneResourceCountsForItsDuplicates() {
        Cluster cluster = giving(new Cluster("", "a", "b"), dated("it", ""));
        cluster.answers.put("b", query -> List.of(dated("it", "2024-03-05")));

        assertThat(fateIn(cluster.broker().search(query("", dates(LocalDate.of(2024, 3, 1), null)), "")))
                .isEqualTo("in");
    }

    @Test
    void aFilterSplitsOnlyTheEntriesOfThoseThatTakeItAndNeverSharesAReply() {
        var cluster =
                new Cluster("", "a", "b params: {in: '{include_domains}'}", "c params: {brand: '{filter.brand}'}");
        Cluster.Broker broker = cluster.broker();
        broker.search("kite");

        Cluster.Seen byDomain = broker.search(query("", domains("a.example", null)), "");
        Cluster.Seen byBrand = broker.search(
                query(
                        "",
                        new Filters(
                                Domains.ANY, Optional.empty(), Optional.empty(), "DE", Set.of(), Map.of("brand", "x"))),
                "");
        Cluster.Seen byExclusion = broker.search(query("", domains(null, "a.example")), "");

        assertThat(byDomain.statuses()).isEqualTo("hit miss hit");
        assertThat(byDomain.response().results())
                .flatMap(MergedResult::resources)
                .containsExactly("a");
        assertThat(byBrand.statuses()).isEqualTo("hit hit miss");
        assertThat(byExclusion.statuses()).isEqualTo("hit hit hit");
        assertThat(byExclusion.response().results())
                .flatMap(MergedResult::resources)
                .containsExactly("b", "c");
    }

    @Test
    void aResourceThatTakesOnlyDatesGetsATimeRangeAsItsFirstDay() {
        var cluster = new Cluster("", "a params: {from: '{after}'}");
        Cluster.Broker broker = cluster.broker();
        broker.search("kite");

        assertThat(broker.search(query("week", Filters.NONE), "").statuses()).isEqualTo("miss");
        assertThat(cluster.sent.get(1).filters().after())
                .contains(
                        LocalDate.ofInstant(Instant.ofEpochMilli(cluster.scheduler.currentTimeMillis()), ZoneOffset.UTC)
                                .minusWeeks(1));
    }

    @Test
    void theUndatedResultsOfTwoQueriesAreAddedUp() {
        Cluster.Broker broker = giving(new Cluster("", "a"), dated("it", "")).broker();
        SearchResponse reply = broker.search(query("", dates(LocalDate.of(2024, 3, 1), null)), "")
                .response();

        assertThat(reply.followedBy(reply).undated()).isEqualTo(Map.of("a", 2));
    }

    @Test
    void aRouteCountsTheResultsThatPass() {
        var cluster = new Cluster("", List.of("a", "b"), "routes: {r: {tiers: [a, b]}}, search: {default-route: r}");

        assertThat(cluster.broker()
                        .search(query("", domains("b.example", null)), "")
                        .statuses())
                .isEqualTo("miss miss");
    }

    @Test
    void anAnswerThatNamesAFailedEngineIsKeptOnlyBriefly() {
        var cluster = new Cluster("", "a");
        cluster.details =
                new PageDetails(OptionalLong.empty(), Map.of(ReplyList.FAILED_ENGINES, List.of(TextNode.valueOf("x"))));
        Cluster.Broker broker = cluster.broker();
        broker.search("kite");

        cluster.pass(59_000);
        assertThat(broker.search("kite").statuses()).isEqualTo("hit");
        cluster.pass(2_000);
        assertThat(broker.search("kite").statuses()).isEqualTo("miss");
    }

    private static String fateIn(Cluster.Seen seen) {
        return !seen.titles().isEmpty() ? "in" : seen.response().undated().equals(Map.of("a", 1)) ? "undated" : "out";
    }

    private static Cluster giving(Cluster cluster, Result result) {
        cluster.answers.put("a", query -> List.of(result));
        return cluster;
    }

    private static Result dated(String title, String published) {
        return new Result("https://docs.example/", title, "", "", published);
    }

    private static Filters domains(String included, String excluded) {
        Function<String, List<String>> parse =
                list -> Domains.parse("domains", list == null ? List.of() : List.of(list.split(",", -1)));
        return new Filters(
                new Domains(parse.apply(included), parse.apply(excluded)),
                Optional.empty(),
                Optional.empty(),
                "",
                Set.of(),
                Map.of());
    }

    private static Filters dates(LocalDate after, LocalDate before) {
        return new Filters(
                Domains.ANY, Optional.ofNullable(after), Optional.ofNullable(before), "", Set.of(), Map.of());
    }

    private static UpstreamQuery query(String timeRange, Filters filters) {
        return new UpstreamQuery("kite", 1, "", "", timeRange, filters, Map.of());
    }
}
