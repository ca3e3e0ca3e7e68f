package io.longpole.mock;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.mock.Corpus.Result;
import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CorpusTest {
    @Test
    void aSearchAlwaysGivesTheSameTenResults() {
        List<Result> results = Corpus.search("web", "red shoes", "1");

        assertThat(results).hasSize(10).isEqualTo(Corpus.search("web", "red shoes", "1"));
        assertThat(urls("web", "red shoes", "1"))
                .doesNotHaveDuplicates()
                .doesNotContainAnyElementsOf(urls("web", "red shoes", "2"));
    }

    @Test
    void twoResourcesShareSomeResultsButNotAll() {
        double shared = IntStream.range(0, 200)
                .mapToLong(i -> urls("web", "q" + i, "").stream()
                        .filter(urls("news", "q" + i, "")::contains)
                        .count())
                .average()
                .orElseThrow();

        assertThat(shared).isBetween(3.0, 7.0);
    }

    @Test
    void answersVaryInSize() {
        var sizes = IntStream.range(0, 200)
                .map(i -> Corpus.search("web", "q" + i, "").toString().length())
                .summaryStatistics();

        assertThat(sizes.getMax()).isGreaterThan(sizes.getMin() * 3 / 2);
    }

    @Test
    void anyQueryGivesValidUrls() {
        assertThat(urls("web", "<b>100% 猫?#".repeat(150), ""))
                .allSatisfy(url -> assertThat(URI.create(url).getHost()).endsWith(".example"));
    }

    private static List<String> urls(String resource, String query, String variant) {
        return Corpus.search(resource, query, variant).stream().map(Result::url).toList();
    }
}
