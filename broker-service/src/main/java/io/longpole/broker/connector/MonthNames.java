package io.longpole.broker.connector;

import java.time.DateTimeException;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The months in English, German, French, Spanish, Italian, Portuguese and Dutch, for sites that format a feed's dates in
 * their own locale. The JDK knows them too, but a native executable holds only one of its locales.
 */
final class MonthNames {
    private static final List<String> NAMES = List.of(
            " january januar jänner janvier enero gennaio janeiro januari",
            " february februar février febrero febbraio fevereiro februari",
            " march märz mrz mars marzo março maart mrt",
            " april avril abril aprile",
            " may mai mayo maggio maio mei",
            " june juni juin junio giugno junho",
            " july juli juillet julio luglio julho",
            " august août agosto augustus",
            " september septembre septiembre settembre setembro",
            " october oktober octobre octubre ottobre outubro",
            " november novembre noviembre novembro",
            " december dezember décembre diciembre dicembre dezembro");

    private static final int ENGLISH_START = " jan".length();

    private MonthNames() {}

    /** From 1 to 12, for a name or its start, or another that starts as in English. Throws unless just one month fits. */
    static int numberOf(String name) {
        String start = ' ' + name.toLowerCase(Locale.ROOT);
        int[] fitting = IntStream.range(0, NAMES.size())
                .filter(month -> NAMES.get(month).contains(start))
                .toArray();
        // Finnish has marraskuu for November.
        if (fitting.length == 0 && start.length() > ENGLISH_START && !start.startsWith(" marr")) {
            fitting = IntStream.range(0, NAMES.size())
                    .filter(month -> NAMES.get(month).regionMatches(0, start, 0, ENGLISH_START))
                    .toArray();
        }
        if (fitting.length != 1) {
            throw new DateTimeException("no month, or more than one");
        }
        return fitting[0] + 1;
    }
}
