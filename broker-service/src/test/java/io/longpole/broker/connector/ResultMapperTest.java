package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.engine.guard.Fingerprint;
import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceSettings;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultMapperTest {
    @Test
    void templatesJoinFieldsAndArraysAndNeverExpandTheirValues() {
        List<Result> results = map("{/link}", """
                {"items": [{"link": ["https://a.example/1"], "name": ["{/link}", 12345678.0, 19.90], "by": {"year": 2024}}]}""");

        assertThat(results)
                .containsExactly(new Result("https://a.example/1", "{/link} 12345678.0 19.90 (2024)", "", "", ""));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {/link}                       | https://a.example/a b/[1]?x[]=100%#a#b | https://a.example/a%20b/%5B1%5D?x[]=100%25#a%23b
            {/link}                       | https://a.example/caf%C3%A9/thé        | https://a.example/caf%C3%A9/thé
            https://a.example{/link}      | /docs/1?v=2                            | https://a.example/docs/1?v=2
            https://a.example/?id={/link} | R&D #1                                 | https://a.example/?id=R%26D%20%231
            """)
    void linksAreEscapedOnlyWhereTheyMustBe(String template, String link, String expected) {
        assertThat(map(template, "{\"items\": [{\"link\": \"" + link + "\"}]}"))
                .extracting(Result::url)
                .containsExactly(expected);
    }

    @Test
    void resultsWithoutAWebLinkAreDropped() {
        assertThat(map("{/link}", """
                {"items": [{"link": "javascript:alert(1)"}, {}, 7, {"link": "http://a b"}, {"link": "http://ok"}]}""")).extracting(Result::url).containsExactly("http://ok");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"items\": []}", "{\"items\": null}"})
    void noResultsIsAnAnswer(String json) {
        assertThat(map("{/link}", json)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {"hits": []}               | the reply has no array at /items
            {"items": {}}              | the reply has no array at /items
            ''                         | the reply has no array at /items
            {"items": [{"url": "x"}]}  | fields.url gives no http or https URL for any result
            <html>Are you a robot?     | the reply is not valid JSON
            {"items": [                | the reply is not valid JSON
            {"items": []} and more     | the reply is not valid JSON
            """)
    void aFaultNeverLooksLikeNoResults(String body, String reason) {
        assertThatThrownBy(() -> map("https://a.example/{/link}", body)).hasMessage(reason);
    }

    @Test
    void deepNestingIsRefused() {
        assertThatThrownBy(() -> map("{/link}", "[".repeat(10_000))).hasMessageContaining("nested too deep");
    }

    @Test
    void whatTheMappingDoesNotUseIsSkippedHoweverManyValuesItHas() {
        String item = "{\"vector\": [" + "1,".repeat(1_500_000) + "1], \"link\": \"http://a\"}";

        assertThat(map("{/link}", "{\"items\": [" + item + "]}"))
                .extracting(Result::url)
                .containsExactly("http://a");
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, ISO-8859-1",
        "UTF-8, utf8mb4",
        "UTF-8, us-ascii",
        "UTF-8, UTF-16",
        "UTF-8, GBK",
        "UTF-8, binary",
        "windows-1252, ISO-8859-1"
    })
    void aWrongLabelGarblesNothing(String actual, String label) {
        byte[] body = "{\"items\": [{\"link\": \"http://a\", \"name\": \"café’s\"}]}".getBytes(Charset.forName(actual));

        assertThat(Samples.map(api("{/link}"), Samples.reply(body, "Content-Type", "text/json; charset=" + label)))
                .extracting(Result::title)
                .containsExactly("café’s ()");
    }

    @Test
    void furtherArraysOfResultsFollowTheFirstWithoutRepeatsAndMayBeMissing() {
        ResourceApi wiki =
                Samples.resource("type: mediawiki, url: 'http://127.0.0.1'").api();
        String inText = "\"search\": [{\"title\": \"B\"}, {\"title\": \"A\"}]";
        String inTitles = "\"pages\": [{\"title\": \"A\"}, {\"title\": \"C\"}]";

        assertThat(Samples.map(wiki, Samples.reply(("{\"query\": {" + inTitles + "," + inText + "}}").getBytes(UTF_8))))
                .extracting(Result::title)
                .containsExactly("B", "A", "C");
        assertThat(Samples.map(wiki, Samples.reply(("{\"query\": {" + inText + "}}").getBytes(UTF_8))))
                .hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ISO-8859-1", "UTF-16", "UTF-16LE", "GB18030"})
    void aDeclaredCharsetIsHonoured(String charset) {
        byte[] body = "{\"items\": [{\"link\": \"http://a\", \"name\": \"café\"}]}".getBytes(Charset.forName(charset));

        assertThat(Samples.map(
                        api("{/link}"), Samples.reply(body, "Content-Type", "application/json; charset=" + charset)))
                .extracting(Result::title)
                .containsExactly("café ()");
    }

    @Test
    void theFirstAlternativeWithAValueCounts() {
        assertThat(map("{/url or /link or /id}", """
                {"items": [{"url": " ", "link": "http://a", "id": "http://b"}, {"link": [], "id": "http://c"}]}""")).extracting(Result::url).containsExactly("http://a", "http://c");
    }

    @Test
    void aPageAndItsFieldsAreCutToTheirLimits() {
        String item = "{\"link\": \"http://a\", \"name\": \"" + "😀".repeat(300) + "\"}";
        String longLink = "{\"link\": \"http://a/" + "x".repeat(8_000) + "\"}";

        List<Result> results = map("{/link}", "{\"items\": [" + longLink + ("," + item).repeat(150) + "]}");

        assertThat(results).hasSize(99).extracting(Result::title).containsOnly("😀".repeat(249) + "…");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2024-03-01T10:00:00Z            | 2024-03-01T10:00:00Z
            2024-03-01 10:00:00.250+0100    | 2024-03-01T10:00:00.25+01:00
            2024-03-01T10:00                | 2024-03-01T10:00:00
            2024-03-01                      | 2024-03-01
            2024                            | 2024
            Fri, 01 Mar 2024 10:00:00 GMT   | 2024-03-01T10:00:00Z
            Mon, 1 March 24 10:00 EST       | 2024-03-01T10:00:00-05:00
            Fri, 01 Mar 2024 10:00:00 -0000 | 2024-03-01T10:00:00Z
            1709287200                      | 2024-03-01T10:00:00Z
            1709287200123                   | 2024-03-01T10:00:00Z
            2024-02-30                      | ''
            01/03/2024                      | ''
            3 days ago                      | ''
            """)
    void aDateBecomesIso8601OrNothing(String written, String expected) {
        assertThat(Dates.iso(written)).isEqualTo(expected);
    }

    @Test
    void theFingerprintFollowsTheMappingAndStaysFromReleaseToRelease() {
        assertThat(Fingerprint.of(resource("{/link}")))
                .isEqualTo("HydZxmCL")
                .isNotEqualTo(Fingerprint.of(resource("{/url}")));
    }

    @Test
    void theFingerprintFollowsAllThatShapesAnAnswer() {
        assertThat(Stream.of(
                                "",
                                "path: /other",
                                "params: {a: b}",
                                "headers: {A: b}",
                                "body: {size: 5}",
                                "body: {size: '5'}",
                                "body: {a: [b]}",
                                "values: {language: {en: eng}}",
                                "page-size: 5",
                                "max-page: 5",
                                "html: [title]",
                                "signs: {error: [/x]}",
                                "format: feed",
                                "results: /x",
                                "username: ann",
                                "forward-headers: [X-User]")
                        .map(ResultMapperTest::fingerprintWith))
                .doesNotHaveDuplicates();
    }

    @Test
    void theFingerprintOutlivesTheRotationOfASecret() {
        assertThat(fingerprintWith("api-key: old")).isEqualTo(fingerprintWith("api-key: new"));
        assertThat(fingerprintWith("username: ann, password: old"))
                .isEqualTo(fingerprintWith("username: ann, password: new"));
    }

    @Test
    void whatCouldEndASuspensionChangesTheDigestOfCalls() {
        assertThat(Stream.of(
                                "api-key: old",
                                "api-key: new",
                                "username: a, password: old",
                                "username: a, password: new",
                                "timeout: 20s",
                                "rate-limit: 1/s",
                                "proxy: 'http://127.0.0.1:1'",
                                "page-size: 5")
                        .map(more ->
                                Fingerprint.ofCalls(Samples.resource("type: solr, url: 'http://127.0.0.1', " + more))))
                .doesNotHaveDuplicates();
    }

    private static String fingerprintWith(String more) {
        ResourceSettings resource = Samples.resource("type: elasticsearch, url: 'http://127.0.0.1/docs', " + more);
        return Fingerprint.of(resource);
    }

    private static List<Result> map(String urlTemplate, String json) {
        return Samples.map(api(urlTemplate), Samples.reply(json.getBytes(UTF_8)));
    }

    private static ResourceApi api(String urlTemplate) {
        return resource(urlTemplate).api();
    }

    private static ResourceSettings resource(String urlTemplate) {
        return Samples.resource("""
                type: json, url: "http://127.0.0.1/?q={query}", results: /items,
                fields: {url: "%s", title: "{/name} ({/by/year})"}""".formatted(urlTemplate));
    }
}
