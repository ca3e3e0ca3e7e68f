package io.longpole.broker.front.searxng;

import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * SearXNG's {@code :fr} in a query. SearXNG takes any two or three letters for a language, which would swallow words such
 * as {@code :wq} and {@code :not}. Here they must be a code of ISO 639-1.
 *
 * @param query without the words that name a language
 * @param language the last that was named, as it was typed
 */
record LanguagePrefix(String query, String language) {
    private static final Pattern TAG = Pattern.compile(
            ":([a-z]{2})(?:[-_](?:hans|hant|latn|cyrl|arab))?(?:[-_](?:([a-z]{2})|\\d{3}))?", Pattern.CASE_INSENSITIVE);
    private static final Set<String> LANGUAGES = Set.of(Locale.getISOLanguages());
    private static final Set<String> COUNTRIES = Set.of(Locale.getISOCountries());

    /** Empty if the normalised query names no language, or has no other word. */
    static Optional<LanguagePrefix> in(String query) {
        if (query.indexOf(':') < 0) {
            return Optional.empty();
        }
        String language = "";
        var words = new StringJoiner(" ");
        for (String word : query.split(" ", -1)) {
            if (namesLanguage(word)) {
                language = word.substring(1);
            } else {
                words.add(word);
            }
        }
        return language.isEmpty() || words.length() == 0
                ? Optional.empty()
                : Optional.of(new LanguagePrefix(words.toString(), language));
    }

    private static boolean namesLanguage(String word) {
        Matcher tag = TAG.matcher(word);
        return tag.matches()
                && LANGUAGES.contains(tag.group(1).toLowerCase(Locale.ROOT))
                && (tag.group(2) == null || COUNTRIES.contains(tag.group(2).toUpperCase(Locale.ROOT)));
    }
}
