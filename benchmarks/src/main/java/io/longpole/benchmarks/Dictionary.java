package io.longpole.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.GZIPInputStream;

/** A dictionary in the format of dictd, as Debian's dict-* packages install it: a corpus of real text with titles. */
record Dictionary(String name, List<Entry> entries) {
    private static final String DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    private static final int SHORTEST = 200;

    record Entry(String title, String text) {}

    /** Draws up to so many of the entries that are longer than a line or two. The path is that of the index. */
    static Dictionary read(Path index, int most) throws IOException {
        String name = index.getFileName().toString().replace(".index", "");
        byte[] texts;
        try (var in = new GZIPInputStream(Files.newInputStream(index.resolveSibling(name + ".dict.dz")))) {
            texts = in.readAllBytes();
        }
        var byOffset = new TreeMap<Integer, Entry>();
        for (String line : Files.readAllLines(index, ISO_8859_1)) {
            String[] fields = line.split("\t", -1);
            String text = new String(texts, numberOf(fields[1]), numberOf(fields[2]), UTF_8)
                    .replaceAll("[\\s{}]+", " ")
                    .strip();
            if (text.length() >= SHORTEST && !fields[0].startsWith("00")) {
                byOffset.putIfAbsent(numberOf(fields[1]), new Entry(fields[0], text));
            }
        }
        var entries = new ArrayList<>(byOffset.values());
        Collections.shuffle(entries, new Random(0));
        return new Dictionary(name, List.copyOf(entries.subList(0, Math.min(most, entries.size()))));
    }

    private static int numberOf(String digits) {
        return digits.chars().map(DIGITS::indexOf).reduce(0, (number, digit) -> 64 * number + digit);
    }
}
