package io.longpole.engine.merge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.longpole.engine.merge.Merger.Voter;
import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.SearchSettings.MergeRule;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MergerTest {
    private static final Voter A = new Voter("a", "general", 1, false);
    private static final Voter B = new Voter("b", "news", 1, false);

    @Test
    void aDocumentAtPositionsSevenAndEightScoresAsInSearxng() {
        List<MergedResult> merged = new Merger(MergeRule.SEARXNG)
                .add(A, hosts("a1 a2 a3 a4 a5 a6 both"))
                .add(B, hosts("b1 b2 b3 b4 b5 b6 b7 both"))
                .ranked("");

        assertThat(merged).hasSize(14);
        assertThat(merged.subList(0, 5))
                .extracting(result -> UrlParts.of(result.result().url()).authority())
                .containsExactly("a1", "b1", "both", "a2", "b2");
        assertThat(merged.get(2).score()).isCloseTo(0.5357, within(0.0001));
        assertThat(merged.get(2).resources()).containsExactly("a", "b");
        assertThat(merged.get(2).positions()).containsExactly(7, 8);
    }

    @Test
    void weightsMultiplyInSearxngsScore() {
        assertThat(weighted(MergeRule.SEARXNG)).containsExactly(2 * 3 * 2 * (1 / 2.0 + 1), 2.0, 3 / 2.0);
    }

    @Test
    void reciprocalRankFusionAddsEachWeightOverSixtyPlusThePosition() {
        assertThat(weighted(MergeRule.RRF)).containsExactly(2 / 62.0 + 3 / 61.0, 3 / 62.0, 2 / 61.0);
    }

    private static List<Double> weighted(MergeRule rule) {
        return new Merger(rule)
                        .add(new Voter("a", "general", 2, false), hosts("a1 both"))
                        .add(new Voter("b", "general", 3, false), hosts("both b2"))
                        .ranked("")
                        .stream()
                        .map(MergedResult::score)
                        .toList();
    }

    @Test
    void aResultHasTheCategoryOfTheFirstResourceThatFoundIt() {
        assertThat(new Merger(MergeRule.SEARXNG)
                        .add(A, hosts("x"))
                        .add(B, hosts("x y"))
                        .ranked(""))
                .extracting(MergedResult::category)
                .containsExactly("general", "news");
    }

    @Test
    void duplicatesKeepTheLongerTextAndTheSecureLinkAsItWasWritten() {
        List<MergedResult> merged = new Merger(MergeRule.SEARXNG)
                .add(A, packed(new Result("http://site.example/x", "Long title", "short", "", "2024-01-02")))
                .add(B, packed(new Result("https://WWW.site.example/%78/", "Title", "longer text", "https://t", "")))
                .ranked("");

        assertThat(merged)
                .extracting(MergedResult::result)
                .containsExactly(new Result(
                        "https://WWW.site.example/%78/", "Long title", "longer text", "https://t", "2024-01-02"));
    }

    @Test
    void aResourceThatRepeatsItselfGetsOneVote() {
        assertThat(new Merger(MergeRule.SEARXNG).add(A, hosts("x x")).ranked(""))
                .extracting(MergedResult::score)
                .containsExactly(1.0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://a.example/caf%C3%A9       | http://A.example:80/café/       | true
            https://a.example/%7euser%2f%24   | https://a.example/~user%2F$     | true
            https://a.example?id=1            | https://a.example/?utm_x=y&id=1 | true
            https://a.example/a%2Fb           | https://a.example/a/b           | false
            https://a.example/caf%E9          | https://a.example/caf%E8        | false
            https://a.example/?gclid=1&a=%    | https://a.example?a=%&msclkid=2 | true
            https://a.example/Page            | https://a.example/page          | false
            https://a.example/?id=1           | https://a.example/?id=2         | false
            https://a.example/guide#install   | https://a.example/guide#upgrade | false
            https://a.example:8443/           | https://a.example/              | false
            """)
    void linksAreComparedByWhatTheyPointTo(String one, String other, boolean same) {
        assertThat(UrlIdentity.of(one).equals(UrlIdentity.of(other))).isEqualTo(same);
    }

    @Test
    void aLinkIsCutAtItsFirstDelimiters() {
        assertThat(UrlParts.of("https://h:1/p/q?a=/b?#f?#"))
                .isEqualTo(new UrlParts("https", "h:1", "/p/q", "a=/b?", "f?#"));
        assertThat(UrlParts.of("http://h#a/b?c")).isEqualTo(new UrlParts("http", "h", "", "", "a/b?c"));
    }

    @Test
    void theLongerTextIsTheOneWithMoreCharactersHoweverManyBytesTheyTake() {
        List<MergedResult> merged = new Merger(MergeRule.SEARXNG)
                .add(A, packed(new Result("https://site.example", "猫猫", "\"\"", "", "")))
                .add(B, packed(new Result("https://site.example", "cat", "abc", "", "")))
                .ranked("");

        assertThat(merged)
                .extracting(MergedResult::result)
                .containsExactly(new Result("https://site.example", "cat", "abc", "", ""));
    }

    /** Entries are stored with this hash, so a change to it would keep them from joining newer ones. */
    @Test
    void theHashOfAnIdentityNeverChanges() {
        assertThat(UrlIdentity.hashOf("http://WWW.a.example:80/?utm_source=x")).isEqualTo(0xbf54bafc1c9000eeL);
    }

    private static List<PackedResult> packed(Result result) {
        return List.of(PackedResult.of(result));
    }

    private static List<PackedResult> hosts(String hosts) {
        return Stream.of(hosts.split(" "))
                .map(host -> PackedResult.of(new Result("https://" + host + "/", host, "", "", "")))
                .toList();
    }

    @Test
    void aSnippetBeatsALongerBodyWhicheverComesFirst() {
        var cropping = new Voter("s", "general", 1, true);
        List<PackedResult> body = List.of(titled("x", "", "A long body without the word"));
        List<PackedResult> snippet = List.of(titled("x", "", "a kite"));

        assertThat(List.of(
                        new Merger(MergeRule.RRF)
                                .add(A, body)
                                .add(cropping, snippet)
                                .ranked(""),
                        new Merger(MergeRule.RRF)
                                .add(cropping, snippet)
                                .add(A, body)
                                .ranked("")))
                .map(merged -> merged.get(0).result().content())
                .containsOnly("a kite");
    }

    @Test
    void byTextAnUnrelatedIndexesBestHitFallsBehindThoseThatMatch() {
        List<PackedResult> kites = List.of(
                titled("1", "Box kites", ""), titled("2", "Knots", "For a BOX KITE"), titled("3", "Kité", "A box"));
        List<PackedResult> furniture = List.of(titled("4", "Box", "Oak"), titled("5", "Shelf", ""));

        assertThat(new Merger(MergeRule.TEXT).add(A, furniture).add(B, kites).ranked("box kite"))
                .map(merged -> merged.result().title())
                .containsExactly("Box kites", "Kité", "Knots", "Box", "Shelf");
    }

    private static PackedResult titled(String path, String title, String content) {
        return PackedResult.of(new Result("https://docs.example/" + path, title, content, "", ""));
    }
}
