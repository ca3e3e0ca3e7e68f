package io.longpole.mock;

import static java.util.Comparator.comparingDouble;
import static java.util.stream.Collectors.joining;

import io.longpole.core.query.QueryText;
import io.quarkus.runtime.annotations.RegisterForReflection;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Made-up search results, as a pure function of the resource and the search.
 *
 * <p>Each search has its own pool of documents. Every resource ranks the pool with its own noise and returns the top, so
 * resources share the best documents and differ further down, as real ones do. Each writes its own snippets.
 */
final class Corpus {
    private static final int RESULTS = 10;
    private static final int POOL = 40;
    private static final double RANKING_NOISE = 12;
    private static final int QUOTED_QUERY_LENGTH = 60;
    private static final LocalDate FIRST_DAY = LocalDate.of(2018, 1, 1);

    private static final List<String> SITES =
            words("wiki news docs forum shop blog reviews learn archive answers video journal");
    private static final List<String> KINDS =
            words("Guide Overview Review History Comparison Tutorial FAQ Reference Checklist Glossary Primer Report");
    private static final List<String> WORDS = words("""
            the the a of of and and to in for with on from about how why when which most many every new early common
            simple complete practical detailed local recent typical reliable popular independent readers experts owners
            teams prices sources results examples options methods costs details questions changes steps tests figures
            compare explain choose measure cover describe improve avoid find build check review include show need use""");

    @RegisterForReflection
    record Result(String url, String title, String content, String published) {}

    private record Ranked(int document, double rank) {}

    private Corpus() {}

    /** The variant holds whatever besides the query changes the results, such as the page. */
    static List<Result> search(String resource, String query, String variant) {
        long searchSeed = QueryText.seedOf(query + '\n' + variant);
        var own = new SplittableRandom(searchSeed ^ QueryText.seedOf(resource));
        int snippetWords = 8 + new SplittableRandom(QueryText.seedOf(resource)).nextInt(16) + own.nextInt(24);
        String topic = query.codePoints()
                .limit(QUOTED_QUERY_LENGTH)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
        return IntStream.range(0, POOL)
                .mapToObj(document -> new Ranked(document, document + own.nextGaussian() * RANKING_NOISE))
                .sorted(comparingDouble(Ranked::rank))
                .limit(RESULTS)
                .map(ranked -> result(
                        new SplittableRandom(searchSeed + ranked.document()), topic, snippet(own, topic, snippetWords)))
                .toList();
    }

    /** For a search with a time range, which the made-up dates would fail. */
    static List<Result> undated(List<Result> results) {
        return results.stream()
                .map(result -> new Result(result.url, result.title, result.content, ""))
                .toList();
    }

    private static Result result(SplittableRandom document, String topic, String snippet) {
        String site = pick(document, SITES);
        String kind = pick(document, KINDS);
        String slug = (topic + ' ' + kind).toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        return new Result(
                "https://" + site + ".example/" + Long.toString(document.nextLong(1L << 40), 36) + "/" + slug,
                kind + ": " + topic + " | " + site + ".example",
                snippet,
                FIRST_DAY.plusDays(document.nextInt(2_500)).toString());
    }

    private static String snippet(SplittableRandom random, String topic, int typicalWords) {
        return IntStream.range(0, typicalWords / 2 + random.nextInt(typicalWords))
                .mapToObj(i -> pick(random, WORDS))
                .collect(joining(" ", "About " + topic + ": ", "."));
    }

    private static String pick(SplittableRandom random, List<String> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static List<String> words(String text) {
        return List.of(text.split("\\s+", -1));
    }
}
