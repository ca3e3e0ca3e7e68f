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
    private static final String NUMBER = "(?:GMT|UTC?)? ?(?<sign>[-+])(?<hours>\\d\\d?)(?::?(?<minutes>\\d\\d))?"
            + "(?:(?:(?<=:\\d\\d):|(?<=\\d{4}))(?<seconds>\\d\\d))?";

    /** A name after an offset, as in {@code +0800 (CST)}, adds nothing to it. */
    private static final Pattern OFFSET =
            Pattern.compile("(?i)" + NUMBER + "(?<note> ?[(\\[].*| ?[A-Z]{1,5}| [-+]\\d{2,4})?");

    private static final Pattern NAME = Pattern.compile("(?i)\\(?([A-Z]{1,5})\\)?(?<note> ?[(\\[].*)?");
    private static final Pattern NOTED_OFFSET = Pattern.compile("(?i) ?[(\\[]?" + NUMBER + "(?![\\d.])");
    private static final Pattern NOTED_NAME = Pattern.compile("(?i) ?[(\\[]([A-Z]{1,5})[)\\]]");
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

    /** Empty for a name that is unknown or has several meanings, or if a note contradicts it. Throws if the text is no zone at all. */
    static Optional<ZoneOffset> offsetOf(String zone, LocalDateTime time) {
        Matcher name = NAME.matcher(zone);
        if (name.matches()) {
            Matcher second = NOTED_NAME.matcher(Objects.requireNonNullElse(name.group("note"), ""));
            Optional<ZoneOffset> noted = second.matches() ? named(second.group(1)) : notedOffset(name);
            return named(name.group(1)).filter(found -> noted.orElse(found).equals(found));
        }
        Matcher offset = OFFSET.matcher(zone);
        if (offset.matches()) {
            return Optional.of(numbered(offset))
                    .filter(found -> found.getTotalSeconds() % 60 == 0
                            && notedOffset(offset).orElse(found).equals(found));
        }
        Matcher region = REGION.matcher(zone);
        if (!region.matches()) {
            throw new DateTimeException("no time zone");
        }
        // There are two in the hour that is repeated each autumn. Before standard time, offsets had seconds.
        List<ZoneOffset> valid = ZoneId.of(region.group(1)).getRules().getValidOffsets(time);
        return valid.stream().findFirst().filter(only -> valid.size() == 1 && only.getTotalSeconds() % 60 == 0);
    }

    private static Optional<ZoneOffset> named(String name) {
        return Optional.ofNullable(ABBREVIATIONS.get(name.toUpperCase(Locale.ROOT)));
    }

    private static Optional<ZoneOffset> notedOffset(Matcher zone) {
        Matcher note = NOTED_OFFSET.matcher(Objects.requireNonNullElse(zone.group("note"), ""));
        return note.lookingAt() ? Optional.of(numbered(note)) : Optional.empty();
    }

    private static ZoneOffset numbered(Matcher offset) {
        int sign = offset.group("sign").equals("-") ? -1 : 1;
        return ZoneOffset.ofHoursMinutesSeconds(
                sign * Integer.parseInt(offset.group("hours")),
                sign * Integer.parseInt(Objects.requireNonNullElse(offset.group("minutes"), "0")),
                sign * Integer.parseInt(Objects.requireNonNullElse(offset.group("seconds"), "0")));
    }
}
