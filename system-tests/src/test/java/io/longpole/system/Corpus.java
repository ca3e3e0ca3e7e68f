package io.longpole.system;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Generated documents in the many shapes that real indexes have, each with the result that it should become. */
final class Corpus {
    private static final List<String> WORDS = List.of(
            "wind", "line", "spar", "sail", "reel", "beach", "gust", "tail", "bridle", "knot", "dune", "launch",
            "drift");
    private static final List<String> NON_LATIN =
            List.of("Воздушный змей над морем", "海の上の凧", "طائرة ورقية فوق البحر", "Cerf-volant à l’été 🪁");
    private static final int SHAPES = 9;

    static final List<Document> DOCUMENTS =
            IntStream.range(0, 8 * SHAPES).mapToObj(Corpus::document).toList();

    private Corpus() {}

    /** An empty text stands for a field that the result lacks. One with no URL is dropped. */
    record Result(String url, String title, String content, String thumbnail, String published) {}

    record Document(Map<String, Object> source, Result result) {}

    static Document withId(String id) {
        return DOCUMENTS.get(Integer.parseInt(id));
    }

    /** Twelve documents of 600 KB with the word "survey", and a small one with the word "memo". */
    static List<Map<String, Object>> scans() {
        String page = "survey " + words(new Random(0), 1_000) + " ";
        String text = page.repeat(600 * 1024 / page.length() + 1);
        return IntStream.rangeClosed(0, 12)
                .mapToObj(id -> Map.<String, Object>of(
                        "id",
                        Integer.toString(id),
                        "url",
                        "https://scans.example/" + id,
                        "title",
                        (id == 12 ? "Memo " : "Survey of rods ") + id,
                        "ocr",
                        id == 12 ? "A memo" : text))
                .toList();
    }

    static String words(Random random, int count) {
        return random.ints(count, 0, WORDS.size()).mapToObj(WORDS::get).collect(joining(" "));
    }

    private static Document document(int id) {
        var random = new Random(id);
        Document shaped = shaped(id, random);
        var source = new HashMap<>(shaped.source());
        source.put("id", Integer.toString(id));
        source.put("author", Map.of("name", "Author " + id, "address", Map.of("city", "Dieppe")));
        source.put(
                "reviews",
                List.of(Map.of("stars", 2, "text", "First of " + id), Map.of("stars", 5, "text", "Second of " + id)));
        source.put("embedding", random.doubles(384, -1, 1).boxed().toList());
        return new Document(source, shaped.result());
    }

    private static Document shaped(int id, Random random) {
        String url = "https://kites.example/" + id;
        String image = url + ".jpg";
        String title = words(random, 2) + " no. " + id;
        String text = words(random, 5 + random.nextInt(30)) + " kite " + words(random, 3);
        String day = "2024-03-01T10:00:00Z";
        return switch (id % SHAPES) {
            case 0 ->
                new Document(
                        Map.of(
                                "url",
                                url,
                                "title",
                                "Kite " + title,
                                "description",
                                text,
                                "body",
                                "Unused",
                                "published",
                                day),
                        new Result(url, "Kite " + title, text, "", day));
            case 1 -> {
                String book = words(random, 4_000) + " kite epilogue";
                yield new Document(
                        Map.of("link", url, "name", title, "text", book), new Result(url, title, book, "", ""));
            }
            case 2 ->
                new Document(
                        Map.of(
                                "url",
                                List.of(url, url + "/print"),
                                "title",
                                List.of("Box", title),
                                "content",
                                List.of(text, "The end."),
                                "image",
                                List.of(image, url + ".png")),
                        new Result(url, "Box " + title, text + " The end.", image, ""));
            case 3 ->
                new Document(
                        Map.of(
                                "uri",
                                url,
                                "title",
                                title,
                                "summary",
                                Map.of("short", "An object", "words", 2),
                                "body",
                                text),
                        new Result(url, title, text, "", ""));
            case 4 -> {
                String html = "<p class=\"lead\">Spare rods &amp; <b>reels</b></p> <p>" + text + "</p>";
                yield new Document(
                        Map.of("url", url, "title", title, "body", html), new Result(url, title, html, "", ""));
            }
            case 5 -> {
                var sparse = new HashMap<String, Object>(
                        Map.of("url", url, "description", "", "tags", Arrays.asList("kite", null)));
                sparse.put("title", null);
                yield new Document(sparse, new Result(url, "", "", "", ""));
            }
            case 6 -> {
                String foreign = NON_LATIN.get(id / SHAPES % NON_LATIN.size());
                yield new Document(
                        Map.of("url", url, "title", foreign, "content", foreign + " " + text),
                        new Result(url, foreign, foreign + " " + text, "", ""));
            }
            case 7 -> new Document(Map.of("title", title, "body", text), new Result("", title, text, "", ""));
            default -> {
                String quoted = "70% \"silk\" \\ C++ {x} " + text;
                yield new Document(
                        Map.of("url", url, "name", title, "text", quoted, "thumbnail", image, "date", 1_709_287_200),
                        new Result(url, title, quoted, image, day));
            }
        };
    }
}
