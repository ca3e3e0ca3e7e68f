package io.longpole.broker.check;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.ResourceApi.Field;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkupWarningsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "A <em>box</em> kite",
                "<P>Spars",
                "Line one<br />line two",
                "<img src=\"kite.png\">",
                "<div class='cut off before its end",
                "Rods &amp; reels",
                "It&#8217;s up",
                "It&#x2019;s up",
                "Caf&eacute;"
            })
    void htmlInAnyResultNamesTheSettingThatMendsIt(String content) {
        List<Result> results = List.of(result("Plain", "Plain"), result("Plain", content));

        assertThat(MarkupWarnings.of(results, Set.of()))
                .singleElement()
                .asString()
                .endsWith("set html: [content]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Using the <canvas> tag",
                "List<String> and Map<K, V>",
                "1 < 2 and 3 > 2",
                "Ann <ann@kites.example>",
                "R&D; Q&A; rods & reels",
                "2**8 and 3**2, f(**kwargs, **more)",
                "matrix[[1, 2]] and [1](a)"
            })
    void textThatOnlyHasTheCharactersOfMarkupPasses(String text) {
        assertThat(MarkupWarnings.of(List.of(result(text, text)), Set.of())).isEmpty();
    }

    @Test
    void theAdviceKeepsTheFieldsThatAreConvertedAlready() {
        assertThat(MarkupWarnings.of(List.of(result("<b>Kites</b>", "Plain")), Set.of(Field.CONTENT)))
                .containsExactly(
                        "A result looks like HTML: its title has </b>. To turn it into plain text, set html: [title, content]");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Escaped <b>twice</b>",
                "See [[Box kite|boxes]]",
                "A '''kite''' flies",
                "See [the guide](https://kites.example)",
                "A **strong** wind"
            })
    void markupThatTheHtmlSettingLeavesCallsForAnotherField(String content) {
        assertThat(MarkupWarnings.of(List.of(result("Plain", content)), Set.of(Field.CONTENT)))
                .singleElement()
                .asString()
                .contains("no setting converts", "fields.content");
    }

    private static Result result(String title, String content) {
        return new Result("https://kites.example/", title, content, "", "");
    }
}
