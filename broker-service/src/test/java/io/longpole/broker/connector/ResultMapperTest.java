package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceApi.Field;
import io.longpole.input.settings.Template;
import io.vertx.core.buffer.Buffer;
import java.util.List;
import java.util.Map;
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
    void aDeclaredCharsetIsHonoured() {
        byte[] body = "{\"items\": [{\"link\": \"http://a\", \"name\": \"café\"}]}".getBytes(ISO_8859_1);

        List<Result> results = new ResultMapper(api("{/link}"))
                .map(new HttpConnector.Reply(Buffer.buffer(body), "application/json; charset=ISO-8859-1"));

        assertThat(results.get(0).title()).isEqualTo("café ()");
    }

    @Test
    void theFingerprintFollowsTheMappingAndStaysFromReleaseToRelease() {
        assertThat(Connector.fingerprintOf(api("{/link}")))
                .isEqualTo("HydZxmCL")
                .isNotEqualTo(Connector.fingerprintOf(api("{/url}")));
    }

    private static List<Result> map(String urlTemplate, String json) {
        return new ResultMapper(api(urlTemplate)).map(new HttpConnector.Reply(Buffer.buffer(json), null));
    }

    private static ResourceApi api(String urlTemplate) {
        return new ResourceApi(
                new Template("http://127.0.0.1/?q={query}"),
                "/items",
                Map.of(Field.URL, new Template(urlTemplate), Field.TITLE, new Template("{/name} ({/by/year})")));
    }
}
