package io.longpole.engine.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.engine.request.CacheControl;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.routing.Selection;
import io.longpole.engine.upstream.Result;
import io.longpole.engine.upstream.UpstreamQuery;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A client's pages, over resources whose own pages overlap. */
class PagesTest {
    private static final String PAGED = " params: {page: '{page}'}";

    private Cluster cluster;
    private Cluster.Broker broker;

    /** Each resource's pages have bars between them, and each letter is a result. */
    private void start(String cache, String rest, String... resources) {
        cluster = new Cluster(
                cache,
                Stream.of(resources)
                        .map(resource -> resource.replaceFirst("=\\S*", ""))
                        .toList(),
                rest);
        for (String resource : resources) {
            String[] parts = resource.split("[= ]", -1);
            List<String> pages = List.of(parts[1].split("\\|", -1));
            cluster.answers.put(
                    parts[0],
                    query -> (query.page() > pages.size() ? "" : pages.get(query.page() - 1))
                            .chars()
                            .mapToObj(Character::toString)
                            .map(letter -> new Result("https://docs.example/" + letter, letter, "", "", ""))
                            .toList());
        }
        broker = cluster.broker();
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = ';', textBlock = """
            what another resource showed before is left out ; abc|def|gh ; cde|abf|hi ; 0 ; cabde f hgi -
            a count carries the rest over to the next page  ; abc|def|gh ; cde|abf|hi ; 3 ; cab def hgi -
            a small count needs no new page for a while     ; abc|def|gh ; cde|abf|hi ; 2 ; ca bd ef hg i -
            a large count gives one round on each page      ; abc|def|gh ; cde|abf|hi ; 9 ; cabde f hgi -
            a page takes two rounds if one is mostly repeats ; ab|cd|ef   ; cd|ab|gh   ; 2 ; ac bd eg fh -
            a resource that ends early leaves no gap        ; ab         ; cd|ea|fg   ; 3 ; acb de fg -
            """)
    void pagesHaveNoRepeatsAndNoGaps(String behaviour, String first, String second, int count, String expected) {
        start("", "", "a=" + first + PAGED, "b=" + second + PAGED);

        assertThat(pages(expected.split(" ", -1).length, count)).as(behaviour).isEqualTo(expected);
        assertThat(IntStream.range(0, cluster.calls.size())
                        .mapToObj(
                                i -> cluster.calls.get(i) + cluster.sent.get(i).page()))
                .doesNotHaveDuplicates();
    }

    @Test
    void theOnlyPageOfAResourceIsNotRepeatedByAnother() {
        start("", "", "a=ab|cd" + PAGED, "b=xc");

        assertThat(pages(2, 0)).isEqualTo("axbc d");
        assertThat(search(2, 0).statuses()).isEqualTo("hit");
    }

    @Test
    void aCountReusesTheEntriesAndAsksForNoFurtherPage() {
        start("near-cache: 0s", "", "a=abc|def" + PAGED);
        search(1, 0);

        assertThat(search(1, 2).titles()).isEqualTo("a b");
        assertThat(search(1, 100).titles()).isEqualTo("a b c");
        assertThat(cluster.calls).hasSize(1);
    }

    @Test
    void withoutACountNoEarlierPageIsCalledFor() {
        start("", "", "a=ab|cd|ef" + PAGED);

        assertThat(search(3, 0).titles()).isEqualTo("e f");
        assertThat(cluster.sent).map(UpstreamQuery::page).containsExactly(3);
    }

    @Test
    void withACountPagesStayRightWhereNothingIsStored() {
        start("", "", "a=abc|def" + PAGED + ", store: false");

        assertThat(pages(4, 2)).isEqualTo("ab cd ef -");
    }

    @Test
    void aDeepPageStopsAtTheEndOfTheResults() {
        start("", "", "a=ab|cd" + PAGED);

        assertThat(search(SearchRequest.MAX_DEPTH, 10).titles()).isEmpty();
        assertThat(cluster.sent).map(UpstreamQuery::page).containsExactly(1, 2, 3);
        assertThatThrownBy(() -> search(SearchRequest.MAX_DEPTH + 1, 10))
                .hasMessage("with count, pageno must be at most 20");
    }

    @Test
    void theRoundsOfADeepPageShareOneDeadline() {
        start("", "", "a=a|b|c|d|e|f" + PAGED + ", wait: 1s");
        cluster.script("a", "400");

        Cluster.Seen seen = search(6, 1);

        assertThat(seen.statuses()).isEqualTo("timeout");
        assertThat(seen.millis()).isBetween(1_000L, 1_050L);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(delimiter = ';', textBlock = """
            a paid tier that page 1 did without is never asked ; abc|d   ; 0 ; abc d -    ; a a a
            the same with a count                              ; abc|d   ; 3 ; abc d -    ; a a a
            one that it needed is asked for every page         ; a|bcd|e ; 0 ; ax bycd ez ; a b a b a b
            the same with a count                              ; a|bcd|e ; 9 ; ax bycd ez ; a b a b a b
            """)
    void laterPagesComeFromTheTiersOfTheFirst(String behaviour, String free, int count, String expected, String calls) {
        start(
                "",
                "routes: {r: {tiers: [a, b], min-results: 2}}, search: {default-route: r}",
                "a=" + free + PAGED,
                "b=x|y|z" + PAGED);

        assertThat(pages(3, count)).as(behaviour).isEqualTo(expected);
        assertThat(String.join(" ", cluster.calls)).isEqualTo(calls);
    }

    private String pages(int last, int count) {
        return IntStream.rangeClosed(1, last)
                .mapToObj(page -> search(page, count).titles().replace(" ", ""))
                .map(letters -> letters.isEmpty() ? "-" : letters)
                .collect(Collectors.joining(" "));
    }

    private Cluster.Seen search(int page, int count) {
        return cluster.scheduler.finish(broker.begin(new SearchRequest(
                "kite",
                UpstreamQuery.plain("kite").atPage(page),
                Optional.empty(),
                broker.router.plan(Optional.empty(), Selection.NONE),
                count == 0 ? OptionalInt.empty() : OptionalInt.of(count),
                Optional.empty(),
                CacheControl.NONE)));
    }
}
