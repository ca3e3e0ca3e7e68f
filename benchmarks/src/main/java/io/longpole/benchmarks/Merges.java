package io.longpole.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.longpole.benchmarks.rig.ChildProcess;
import io.longpole.benchmarks.rig.Http;
import io.longpole.benchmarks.rig.Rig;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How high each merge ranks a known item. A query is two to four words of one entry, drawn by how often the entry has them and
 * how rare they are in its dictionary; one word in five is instead any word of that dictionary, as if misremembered.
 */
final class Merges {
    private static final int ENTRIES = 3_000;
    private static final int QUERIES = 300;
    private static final int TOP = 10;
    private static final double NOISE = 0.2;
    private static final Pattern WORD = Pattern.compile("[a-z]{3,}");

    private final Rig rig;
    private final String meilisearch;
    private final String openSearch;
    private final List<Dictionary> dictionaries = new ArrayList<>();

    /** For each dictionary, in how many entries each word stands. */
    private final List<Map<String, Long>> frequencies = new ArrayList<>();

    private record Query(String words, String link) {}

    Merges(Rig rig, List<Path> indexes, String meilisearch, String openSearch) throws IOException {
        this.rig = rig;
        this.meilisearch = meilisearch;
        this.openSearch = openSearch;
        for (Path index : indexes) {
            Dictionary dictionary = Dictionary.read(index, ENTRIES);
            dictionaries.add(dictionary);
            frequencies.add(dictionary.entries().stream()
                    .flatMap(entry -> wordsOf(entry).stream().distinct())
                    .collect(Collectors.groupingBy(word -> word, Collectors.counting())));
        }
    }

    Table run(Plan plan) throws IOException, InterruptedException {
        var resources = new StringBuilder("resources:\n");
        for (int i = 0; i < dictionaries.size(); i++) {
            index(i);
            for (String content : List.of("snippet: text", "fields: {content: '{/text or /_source/text}'}")) {
                String name = i + (content.startsWith("snippet") ? "s" : "");
                resources.append("  m%s: {type: meilisearch, url: '%s/indexes/%s', wait: 10s, %s}\n"
                        .formatted(name, meilisearch, indexOf(i), content));
                resources.append("  o%s: {type: opensearch, url: '%s/%s', wait: 10s, %s}\n"
                        .formatted(name, openSearch, indexOf(i), content));
            }
        }
        var table = new Table("nDCG@10");
        for (String rule : List.of("searxng", "rrf", "text")) {
            try (ChildProcess broker =
                    rig.service("broker", Plan.PATIENT + "search: {merge: " + rule + "}\n" + resources)) {
                for (int round = 0; round < plan.rounds(); round++) {
                    table.add(
                            "Unrelated corpora, with snippets",
                            rule,
                            score(broker, inTurn("s"), round, dictionaries.size()));
                    table.add(
                            "Unrelated corpora, without", rule, score(broker, inTurn(""), round, dictionaries.size()));
                    table.add("One corpus in both engines, with snippets", rule, score(broker, "m0s,o0s", round, 1));
                }
            }
        }
        return table;
    }

    /** Each dictionary in one engine, and the engines in turn. */
    private String inTurn(String suffix) {
        return IntStream.range(0, dictionaries.size())
                .mapToObj(i -> (i % 2 == 0 ? "m" : "o") + i + suffix)
                .collect(joining(","));
    }

    /** In percent. With one right answer, the ideal gain is 1. */
    private double score(ChildProcess broker, String engines, int seed, int fromFirst)
            throws IOException, InterruptedException {
        var random = new Random(seed);
        double gain = 0;
        for (int i = 0; i < QUERIES; i++) {
            Query query = draw(random.nextInt(fromFirst), random);
            var reply = new JsonObject(Http.get(broker.url() + "/search?format=json&count=" + TOP + "&engines="
                    + engines + "&q=" + URLEncoder.encode(query.words(), UTF_8)));
            if (!reply.getJsonArray("unresponsive_engines").isEmpty()) {
                throw new IOException("an engine failed: " + reply.getJsonArray("unresponsive_engines"));
            }
            JsonArray results = reply.getJsonArray("results");
            for (int rank = 0; rank < results.size(); rank++) {
                gain += results.getJsonObject(rank).getString("url").equals(query.link())
                        ? Math.log(2) / Math.log(rank + 2)
                        : 0;
            }
        }
        return 100 * gain / QUERIES;
    }

    private Query draw(int dictionary, Random random) {
        List<Dictionary.Entry> entries = dictionaries.get(dictionary).entries();
        int wanted = random.nextInt(entries.size());
        var words = new LinkedHashSet<String>();
        for (int left = 2 + random.nextInt(3); left > 0; left--) {
            List<String> pool =
                    wordsOf(entries.get(random.nextDouble() < NOISE ? random.nextInt(entries.size()) : wanted));
            double[] weights = pool.stream()
                    .mapToDouble(word -> Math.log((double) entries.size()
                            / frequencies.get(dictionary).getOrDefault(word, 1L)))
                    .toArray();
            double point = random.nextDouble() * Arrays.stream(weights).sum();
            int index = 0;
            for (; index < weights.length - 1 && point > weights[index]; index++) {
                point -= weights[index];
            }
            words.add(pool.get(index));
        }
        return new Query(String.join(" ", words), linkTo(dictionary, wanted));
    }

    private static List<String> wordsOf(Dictionary.Entry entry) {
        return WORD.matcher(entry.text().toLowerCase(Locale.ROOT))
                .results()
                .map(MatchResult::group)
                .toList();
    }

    private void index(int dictionary) throws IOException, InterruptedException {
        var documents = new JsonArray();
        var bulk = new StringBuilder();
        List<Dictionary.Entry> entries = dictionaries.get(dictionary).entries();
        for (int id = 0; id < entries.size(); id++) {
            var document = JsonObject.of(
                    "id",
                    id,
                    "title",
                    entries.get(id).title(),
                    "text",
                    entries.get(id).text(),
                    "url",
                    linkTo(dictionary, id));
            documents.add(document);
            bulk.append("{\"index\":{\"_id\":\"")
                    .append(id)
                    .append("\"}}\n")
                    .append(document.encode())
                    .append('\n');
        }
        Http.post(openSearch + "/" + indexOf(dictionary) + "/_bulk?refresh=true", bulk.toString());
        String task = new JsonObject(Http.post(
                        meilisearch + "/indexes/" + indexOf(dictionary) + "/documents?primaryKey=id",
                        documents.encode()))
                .getValue("taskUid")
                .toString();
        rig.redis().await(() -> Http.get(meilisearch + "/tasks/" + task).contains("\"succeeded\""));
    }

    private String indexOf(int dictionary) {
        return "longpole-benchmark-" + dictionaries.get(dictionary).name();
    }

    private static String linkTo(int dictionary, int entry) {
        return "https://d" + dictionary + ".example/" + entry;
    }
}
