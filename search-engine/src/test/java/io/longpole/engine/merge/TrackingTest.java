package io.longpole.engine.merge;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.merge.Merger.Voter;
import io.longpole.engine.upstream.Result;
import io.longpole.input.Fuzzer;
import io.longpole.input.settings.SearchSettings.MergeRule;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrackingTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            /tent?srsltid=Zz9                   | /tent                               | 1
            /tent?msockid=0f&size=2             | /tent/?size=2                       | 1
            /tent?a=1&mc_cid=7&utm_term=x&b=2   | /tent?gad_source=1&a=1&b=2&_GL      | 1
            /help#:~:text=pegs                  | /help                               | 1
            /help?dclid=1#poles:~:text=pegs     | /help#poles                         | 1
            /news?mkt_tok=1                     | /news                               | 1
            /email/emailWebview?mkt_tok=1       | /email/emailWebview?mkt_tok=2       | 2
            /tent?UTM_SOURCE=x&Utm_Term=y       | /tent                               | 1
            /emailWebview?mkt_tok=1&mkt_tok=2   | /emailWebview?mkt_tok=1             | 2
            /news?mkt_tok=1&mkt_tok=2           | /news                               | 1
            /tent?s_cid=1                       | /tent?s_cid=2                       | 2
            /tent?sc_uid=1                      | /tent?sc_uid=2                      | 2
            /tent?ref=main                      | /tent?ref=next                      | 2
            /tent?source=a&srsltid=1            | /tent?source=b&srsltid=1            | 2
            /tent?id=1                          | /tent                               | 2
            /find?q=srsltid                     | /find?q=msockid                     | 2
            /tent?my_dclid=1                    | /tent?my_dclid=2                    | 2
            /app#/tents                         | /app#/poles                         | 2
            /app#/tents?dclid=1                 | /app                                | 2
            /a:~:b                              | /a:~:c                              | 2
            """)
    void linksAreJoinedOnlyIfTheyDifferInNothingButTracking(String one, String other, int documents) {
        assertThat(merge(packed("https://camp.example" + one), packed("https://camp.example" + other)))
                .hasSize(documents);
    }

    /** A search of the path for each parameter would take hours. */
    @Test
    void aLongPathWithManyParametersIsReadOnce() {
        String page = "https://a.example/" + "e".repeat(3_000_000);

        assertThat(Tracking.removeFrom(page + "?" + "mkt_tok&".repeat(300_000) + "a"))
                .isEqualTo(page + "?a");
    }

    /** The number is the start of the SHA-256 of {@code a.example?srsltid=1#}, as the first release stored it. */
    @Test
    void theStoredHashDoesNotDependOnTheListAndAnOldEntryJoinsANewOne() {
        List<PackedResult> fresh = packed("https://a.example/?srsltid=1");
        ByteBuffer block = PackedResult.toBlock(fresh);

        assertThat(block.getLong(0)).isEqualTo(0x9c36103a9d6233e2L);
        assertThat(merge(PackedResult.fromBlock(block).orElseThrow(), packed("https://a.example")))
                .extracting(MergedResult::resources)
                .containsExactly(List.of("a", "b"));
    }

    @Test
    void removingTrackingKeepsTheHostAndPathAndLeavesNone() {
        new Fuzzer().fuzz("https://a.example/b?c=d&dclid=1#e", url -> {
            String plain = Tracking.removeFrom(url);
            assertThat(UrlParts.of(plain).authority())
                    .isEqualTo(UrlParts.of(url).authority());
            assertThat(UrlParts.of(plain).path()).isEqualTo(UrlParts.of(url).path());
            assertThat(Tracking.removeFrom(plain)).isEqualTo(plain);
            assertThat(merge(packed(url), packed(plain))).hasSize(1);
            return plain.equals(url);
        });
    }

    private static List<MergedResult> merge(List<PackedResult> one, List<PackedResult> other) {
        return new Merger(MergeRule.SEARXNG)
                .add(new Voter("a", "general", 1, false), one)
                .add(new Voter("b", "general", 1, false), other)
                .ranked("");
    }

    private static List<PackedResult> packed(String url) {
        return List.of(PackedResult.of(new Result(url, "", "", "", "")));
    }
}
