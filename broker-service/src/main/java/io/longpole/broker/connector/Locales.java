package io.longpole.broker.connector;

import java.util.Locale;

/** Shortens a language tag for a resource that takes only a language and a country. */
final class Locales {
    private Locales() {}

    /** The nearest such tag: es for es-419, and zh-TW for zh-Hant, since a country is the only way to name that script. */
    static String nearestTo(String tag) {
        Locale locale = Locale.forLanguageTag(tag.replace('_', '-'));
        String country = locale.getCountry().length() == 2 ? locale.getCountry() : "";
        if (country.isEmpty() && locale.getLanguage().equals("zh")) {
            country = switch (locale.getScript()) {
                case "Hant" -> "TW";
                case "Hans" -> "CN";
                default -> "";
            };
        }
        return country.isEmpty() || locale.getLanguage().isEmpty()
                ? locale.getLanguage()
                : locale.getLanguage() + "-" + country;
    }
}
