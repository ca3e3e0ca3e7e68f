package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.BadInputException;
import io.longpole.input.Fuzzer;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.Template;
import java.net.URI;
import java.net.URLDecoder;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** Damages good input at random, from a fixed seed. Each parser must read the outcome or refuse it in its own words. */
class FuzzTest {
    private final Fuzzer fuzzer = new Fuzzer();

    @Test
    void jsonRepliesGiveWebLinksOrAReason() {
        ResourceApi api = Samples.resource("type: brave, url: 'http://127.0.0.1', api-key: k")
                .api();
        fuzzReplies(api, """
                {"type": "search", "error": 0, "web": {"results": [{"url": "https://a.example/b?c=d#e", "title": ["A", 1.5],
                "description": "<b>B</b> &amp; C", "page_age": "2024-03-01T10:00:00+01:00", "thumbnail": {"src": "http://i/1"}}]}}""");
    }

    @Test
    void aLinkThatIsKeptIsOneThatAStrictParserTakesAndIsLeftAloneTheNextTime() {
        fuzzer.fuzz(
                "https://user@a.example:8080/b/c%20d?e=f&g=h#i",
                url -> Urls.webLink(url)
                        .map(link -> {
                            assertThat(URI.create(link).getScheme()).matches("https?");
                            assertThat(Urls.webLink(link)).contains(link);
                            return link;
                        })
                        .isPresent());
    }

    @Test
    void anyQueryArrivesAsItWasTyped() {
        var writer = new RequestWriter(
                Samples.resource("type: meilisearch, url: 'http://127.0.0.1', params: {q: '{query}'}")
                        .api(),
                List.of());
        for (int round = 0; round < Fuzzer.ROUNDS; round++) {
            String query = "a" + fuzzer.damaged("red shoes");
            HttpRequest request = writer.write(UpstreamQuery.plain(query));

            assertThat(request.body().orElseThrow().toJsonObject().getMap())
                    .containsOnlyKeys("q", "offset", "limit", "attributesToRetrieve")
                    .containsEntry("q", query);
            assertThat(URLDecoder.decode(URI.create(request.url()).getRawQuery(), UTF_8))
                    .isEqualTo("q=" + query);
            assertThat(request.url()).doesNotContain("&");
        }
    }

    @Test
    void aPauseIsNeverNegative() {
        for (String header : List.of("120", "Fri, 01 Mar 2024 10:00:00 GMT")) {
            fuzzer.fuzz(header, text -> {
                HttpReply reply = Samples.reply(
                        new byte[0],
                        "Retry-After",
                        text.replaceAll("[^!-~]", " ").strip());
                Optional<Duration> pause =
                        new LimitHeaders(reply, Instant.parse("2024-03-01T09:00:00Z")).untilLimitEnds();
                pause.ifPresent(length -> assertThat(length.isNegative()).isFalse());
                return pause.isPresent();
            });
        }
    }

    @Test
    void aTemplateIsRefusedOrCanBeWrittenBackFromItsParts() {
        fuzzer.fuzz("a {{b}} {/c or /d} e{f}", text -> {
            try {
                String filled = new Template(text).fill((name, before) -> "{" + name + "}");
                assertThat(filled.replaceAll("[{}]+", "|")).isEqualTo(text.replaceAll("[{}]+", "|"));
                return true;
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageContaining("brace");
                return false;
            }
        });
    }

    @Test
    void settingsAreRefusedWithTheirLineOrMakeARequest() {
        fuzzer.fuzz("""
                type: elasticsearch, url: "http://ann:pw@127.0.0.1:9200/docs?a={page}", path: /find, proxy: "http://b:c@127.0.0.1:3128",
                params: {l: "{language}"}, headers: {X-A: b}, body: {query: {a: [1, "{query}", {b: true}]}}, values: {safesearch: {0: x}},
                fields: {url: "{base}/{/a or /b}"}, signs: {error: [/a = b and no /c]}, html: [title], page-size: 20""", yaml -> {
            try {
                ResourceApi api = Samples.resource(yaml).api();
                HttpRequest request = new RequestWriter(api, List.of()).write(UpstreamQuery.plain("q"));
                assertThatCode(() -> new Redactor(api)
                                .redact(URI.create(request.url()).toString()))
                        .as(yaml)
                        .doesNotThrowAnyException();
                return true;
            } catch (BadInputException e) {
                assertThat(e).hasMessageContaining(".yaml");
                return false;
            }
        });
    }

    private void fuzzReplies(ResourceApi api, String good) {
        fuzzer.fuzz(good, body -> {
            try {
                assertThat(Samples.map(api, Samples.reply(body.getBytes(UTF_8))))
                        .allSatisfy(result -> {
                            assertThat(URI.create(result.url()).getScheme()).matches("https?");
                            assertThat(result.published()).matches("|\\d{4}[-\\dT:.+Z]*");
                        });
                return true;
            } catch (CallException e) {
                assertThat(e).hasMessageMatching("the reply .*|fields.url .*");
                return false;
            }
        });
    }
}
