package io.longpole.broker.connector;

import static java.util.stream.Collectors.toUnmodifiableMap;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads what follows the time in a date: an offset, an abbreviation or a region. */
final class TimeZones {
    /** A name after an offset, as in {@code +0100 (CET)}, adds nothing to it. */
    private static final Pattern OFFSET = Pattern.compile(
            "(?i)(?:GMT|UTC?)? ?([-+])(\\d\\d?)(?::?(\\d\\d))?(?: ?[(\\[].*| ?[A-Z]{1,5}| [-+]\\d{2,4})?");

    private static final Pattern NAME = Pattern.compile("(?i)\\(?([A-Z]{1,5})\\)?(?: ?[(\\[].*)?");
    private static final Pattern REGION = Pattern.compile("\\[?([A-Z]\\w+(?:/[-\\w]+)+)]?");

    /**
     * Those of RFC 822, which gives CST and PST to North America, and others that have one meaning. IST, BST, AST and
     * the like have several.
     */
    private static final Map<String, ZoneOffset> ABBREVIATIONS = Stream.of(
                    "Z Z UT UTC GMT WET",
                    "+01 CET MET MEZ WEST WAT",
                    "+02 CEST MEST MESZ EET SAST CAT",
                    "+03 EEST MSK EAT TRT",
                    "+05 PKT",
                    "+05:45 NPT",
                    "+07 WIB ICT",
                    "+08 HKT SGT MYT PHT AWST WITA",
                    "+09 JST KST",
                    "+09:30 ACST",
                    "+10 AEST",
                    "+10:30 ACDT",
                    "+11 AEDT",
                    "+12 NZST",
                    "+13 NZDT",
                    "-02:30 NDT",
                    "-03 BRT ART",
                    "-03:30 NST",
                    "-04 EDT",
                    "-05 EST CDT",
                    "-06 CST MDT",
                    "-07 MST PDT",
                    "-08 PST AKDT",
                    "-09 AKST",
                    "-10 HST")
            .map(line -> List.of(line.split(" ", -1)))
            .flatMap(words -> words.stream().skip(1).map(name -> Map.entry(name, ZoneOffset.of(words.get(0)))))
            .collect(toUnmodifiableMap(Map.Entry::getKey, Map.Entry::getValue));

    private TimeZones() {}

    /** Empty for a name that is unknown or has several meanings. Throws if the text is no zone at all. */
    static Optional<ZoneOffset> offsetOf(String zone, LocalDateTime time) {
        Matcher name = NAME.matcher(zone);
        if (name.matches()) {
            return Optional.ofNullable(ABBREVIATIONS.get(name.group(1).toUpperCase(Locale.ROOT)));
        }
        Matcher offset = OFFSET.matcher(zone);
        if (offset.matches()) {
            int sign = offset.group(1).equals("-") ? -1 : 1;
            return Optional.of(ZoneOffset.ofHoursMinutes(
                    sign * Integer.parseInt(offset.group(2)),
                    sign * Integer.parseInt(Objects.requireNonNullElse(offset.group(3), "0"))));
        }
        Matcher region = REGION.matcher(zone);
        if (!region.matches()) {
            throw new DateTimeException("no time zone");
        }
        // There are two in the hour that is repeated each autumn. Before standard time, offsets had seconds.
        List<ZoneOffset> valid = ZoneId.of(region.group(1)).getRules().getValidOffsets(time);
        return valid.stream().findFirst().filter(only -> valid.size() == 1 && only.getTotalSeconds() % 60 == 0);
    }
}
