package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.broker.codec.ResultCodec;
import io.longpole.engine.merge.PackedPage;
import io.longpole.engine.merge.QueryWords;
import io.longpole.engine.upstream.Page;
import io.longpole.engine.upstream.PageDetails;
import io.longpole.input.settings.ResourceApi.Field;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Extra fields, totals, snippets and the lists beside the results, from a reply to a stored entry and back. */
class DetailsTest {
    private static final String JSON = "type: json, url: 'http://h/?q={query}', results: /r, ";
    private static final String LINK = "fields: {url: 'https://a.example/'}, ";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {/v}          | 19.90                         | 19.90
            {/v}          | 12345678901234567890          | 12345678901234567890
            {/v}          | false                         | false
            {/v}          | "007"                         | "007"
            {/v}          | ["a",{"b":[1,null]},2,3]      | ["a",{"b":[1,null]},2,3]
            {/v}          | {}                            | {}
            {/w or /v/a}  | {"a":0}                       | 0
            {/v} EUR      | 19.90                         | "19.90 EUR"
            {/v}          | null                          |
            {/w} EUR      | 1                             |
            """)
    void aLonePointerKeepsItsJsonType(String template, String value, String expected) {
        PackedPage page = stored(LINK + "extra: {x: '" + template + "'}", "{\"r\": [{\"v\": " + value + "}]}");

        assertThat(Objects.toString(page.results().get(0).details().extra().get("x"), null))
                .isEqualTo(expected);
    }

    @Test
    void aFieldThatIsTooLargeIsLeftOutWholeAndSparesTheOthers() {
        PackedPage page = stored(
                "fields: {url: 'https://a.example/', title: '{/many/name}'}, extra: {long: '{/long}', many: '{/many}', price: '{/price}'}",
                "{\"r\": [{\"long\": \"%s\", \"many\": {\"v\": [%s0], \"name\": \"N\"}, \"price\": 5}]}"
                        .formatted("x".repeat(8_000), "0,".repeat(300)));

        assertThat(page.results().get(0).details().extra()).containsOnlyKeys("price");
        assertThat(page.results().get(0).title()).hasToString("N");
    }

    @Test
    void aPagesTextHasItsOwnLargerLimit() {
        PackedPage page = stored(
                "fields: {url: 'https://a.example/', text: '{/t}', content: '{/t}'}",
                "{\"r\": [{\"t\": \"" + "x".repeat(300_000) + "\"}]}");

        assertThat(page.results().get(0).unpacked().content()).hasSize(4_000);
        assertThat(page.results().get(0).details().text(Field.TEXT))
                .hasSize(100_000)
                .endsWith("…");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            42     | 42
            "42"   | 42
            0      |
            -1     |
            "many" |
            """)
    void aTotalIsPassedOnIfItCanBeTrue(String reported, Long expected) {
        assertThat(stored(LINK + "total: /n", "{\"n\": " + reported + ", \"r\": [{}]}")
                        .details()
                        .total())
                .isEqualTo(expected == null ? OptionalLong.empty() : OptionalLong.of(expected));
    }

    @Test
    void anyJsonResourceCanMapTheListsBesideItsResults() {
        PageDetails details = stored(LINK + "answers: /a, suggestions: /s, failed-engines: /f", """
                {"r": [], "a": "42", "s": ["one", "", 2, "two"], "f": ["x", ["y", "timeout"]]}""")
                .details();

        assertThat(details.lists()).hasToString("""
                {ANSWERS=["42"], SUGGESTIONS=["one", "two"], FAILED_ENGINES=[["x","failed"], ["y","timeout"]]}""");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 40, 55, 1_000, 1_960, 2_000})
    void aSnippetHasTheWordsWhereverTheyStand(int wordsBefore) {
        String text = "wind ".repeat(wordsBefore / 2) + "box " + "sail ".repeat(wordsBefore / 2) + "Box <b>kités</b> "
                + "reel ".repeat(2_000 - wordsBefore);

        String snippet = stored(LINK + "snippet: a.b, html: [content]", "{\"r\": [{\"a\": {\"b\": \"" + text + "\"}}]}")
                .results()
                .get(0)
                .unpacked()
                .content();

        assertThat(snippet)
                .contains("Box kités")
                .hasSizeLessThanOrEqualTo(300)
                .matches("…?((wind|sail|reel|box|Box|kités) ?)+…?");
    }

    @Test
    void aSnippetIsFoundInAScriptWithoutSpaces() {
        assertThat(Snippets.of("海".repeat(900) + "凧揚げ" + "😀".repeat(900), new QueryWords("凧")))
                .matches("…海+凧揚げ(😀)+…");
    }

    @Test
    void anAnswerWithoutDetailsIsStoredAsItAlwaysWas() {
        var codec = new ResultCodec();
        BiFunction<String, String, Character> mark = (settings, reply) -> {
            Page page = pageOf(settings, reply);
            return (char)
                    codec.encode(PackedPage.of(page.results(), page.details())).get(0);
        };
        String searxng = "type: searxng, url: 'http://h'";

        assertThat(mark.apply(searxng, """
                {"number_of_results": 0, "answers": [], "unresponsive_engines": [],
                 "results": [{"url": "https://a.example", "template": "default.html", "category": "general", "img_src": ""}]}""")).isIn('p', 'z');
        assertThat(mark.apply(searxng, "{\"suggestions\": [\"a\"], \"results\": []}"))
                .isIn('P', 'Z');
    }

    private static Page pageOf(String settings, String reply) {
        return new ResponseClassifier(Samples.resource(settings).api().reply(), false)
                .pageOf(Samples.reply(reply.getBytes(UTF_8)), "box kite");
    }

    private static PackedPage stored(String settings, String reply) {
        Page page = pageOf(JSON + settings, reply);
        var codec = new ResultCodec();
        return codec.decode(codec.encode(PackedPage.of(page.results(), page.details())))
                .orElseThrow();
    }
}
