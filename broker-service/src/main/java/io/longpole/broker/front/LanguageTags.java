package io.longpole.broker.front;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tags of BCP 47, as clients write them. */
public final class LanguageTags {
    private static final Pattern TAG = Pattern.compile("[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8}){0,3}");

    private LanguageTags() {}

    /** Empty text stands for any language. There is no value if the text is no tag. */
    public static Optional<String> parse(String text) {
        if (text.equalsIgnoreCase("all") || text.equalsIgnoreCase("auto")) {
            return Optional.of("");
        }
        return Optional.of(text).filter(TAG.asMatchPredicate()).map(LanguageTags::usualSpelling);
    }

    /** It stays as it is if the JDK would make another language of it. */
    public static String usualSpelling(String language) {
        String tag = Locale.forLanguageTag(language.replace('_', '-')).toLanguageTag();
        return tag.equalsIgnoreCase(language.replace('_', '-')) ? tag : language;
    }
}
