package io.longpole.simulator.generate;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.StringJoiner;

/** Spells each number as a different shop query. Low numbers, the popular ones, get the fewest words. */
final class Phrases {
    /** A prime above every list's length, so multiplying by it shuffles a form's phrases without a clash. */
    private static final long SHUFFLE = 104_729;

    private final List<List<List<String>>> forms;

    Phrases() {
        Properties words = load();
        List<String> things = list(words, "things");
        List<String> kinds = list(words, "kinds");
        List<String> intents = list(words, "intents");
        List<String> contexts = list(words, "contexts");
        forms = List.of(
                List.of(things),
                List.of(kinds, things),
                List.of(intents, things),
                List.of(things, contexts),
                List.of(intents, kinds, things),
                List.of(kinds, things, contexts),
                List.of(intents, kinds, things, contexts));
    }

    String spell(long number) {
        long rest = number;
        for (List<List<String>> form : forms) {
            if (rest < phrasesOf(form)) {
                return spell(form, rest);
            }
            rest -= phrasesOf(form);
        }
        List<List<String>> base = forms.get(1);
        return spell(base, rest % phrasesOf(base)) + " model " + (100 + rest / phrasesOf(base));
    }

    private static String spell(List<List<String>> form, long index) {
        var phrase = new StringJoiner(" ");
        long digits = index * SHUFFLE % phrasesOf(form);
        for (List<String> words : form) {
            phrase.add(words.get((int) (digits % words.size())));
            digits /= words.size();
        }
        return phrase.toString();
    }

    private static long phrasesOf(List<List<String>> form) {
        long phrases = 1;
        for (List<String> words : form) {
            phrases *= words.size();
        }
        return phrases;
    }

    private static List<String> list(Properties words, String name) {
        return List.of(words.getProperty(name).split(","));
    }

    private static Properties load() {
        var words = new Properties();
        try (var in = new InputStreamReader(
                Objects.requireNonNull(Phrases.class.getResourceAsStream("words.properties")), UTF_8)) {
            words.load(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return words;
    }
}
