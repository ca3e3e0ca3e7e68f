package io.longpole.broker.connector;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.input.Fuzzer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@AddLifecycleHook(Fuzzer.Seeded.class)
class DatesPropertyTest {
    private static final List<DateTimeFormatter> SPELLINGS = List.of(
            DateTimeFormatter.ISO_OFFSET_DATE_TIME,
            DateTimeFormatter.RFC_1123_DATE_TIME,
            english("uuuu/MM/dd HH:mm:ss xx"),
            english("uuuuMMdd'T'HHmmssXX"),
            english("EEE MMM ppd HH:mm:ss xx uuuu"),
            english("EEEE, MMMM d, uuuu h:mm:ss a O"),
            english("EEE MMM dd uuuu HH:mm:ss 'GMT'xx"),
            english("d.M.uuuu H:mm:ss xxx"));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Tue, 05 Nov 2024 08:15:00 CET                | 2024-11-05T08:15:00+01:00
            Tue, 06 Aug 2024 08:15:00 CEST               | 2024-08-06T08:15:00+02:00
            Tue, 05 Nov 2024 08:15:00 GMT+0000           | 2024-11-05T08:15:00Z
            Tue, Nov 05 2024 08:15:00 +0000              | 2024-11-05T08:15:00Z
            2024/01/15 10:30:00                          | 2024-01-15T10:30:00
            Tue,5 Nov 2024 8:15 jst                      | 2024-11-05T08:15:00+09:00
            Tues, 05 Sept. 2024 08:15:00 UTC+5:30        | 2024-09-05T08:15:00+05:30
            Tue, 05 Nov 2024 08:15:00 -0330 (NST)        | 2024-11-05T08:15:00-03:30
            Tue, 05 Nov 2024 08:15:00 Europe/Lisbon      | 2024-11-05T08:15:00Z
            Tuesday, 05-Nov-24 08:15:00 GMT              | 2024-11-05T08:15:00Z
            Tue Nov  5 08:15:00 PST 2024                 | 2024-11-05T08:15:00-08:00
            Tue Nov  5 08:15:00 2024                     | 2024-11-05T08:15:00
            Tue Nov 05 2024 08:15:00 GMT+0100 (Mid Time) | 2024-11-05T08:15:00+01:00
            November 5th, 2024 at 12:15 a.m. EST         | 2024-11-05T00:15:00-05:00
            Nov 5, 2024, 12:15PM                         | 2024-11-05T12:15:00
            2024-11-05 08:15:00.5 +0530 IST              | 2024-11-05T08:15:00.5+05:30
            2024-11-05T08:15:00+01:00[Europe/Paris]      | 2024-11-05T08:15:00+01:00
            2024-11-05t08:15:00,1234567891z              | 2024-11-05T08:15:00.123456789Z
            Fri, 11/15/2024 - 08:15                      | 2024-11-15T08:15:00
            mar, 05 nov 2024 08:15:00 +0100              | 2024-11-05T08:15:00+01:00
            Di, 05 MÄR 2024 08:15:00 MEZ                 | 2024-03-05T08:15:00+01:00
            202403011200                                 | 2024-03-01T12:00:00
            20240301T1200Z                               | 2024-03-01T12:00:00Z
            999999999000                                 | 2001-09-09T01:46:39Z
            March 1, 2024 10:00am-12:00                  | 2024-03-01
            March 1, 2024 10:00 - 11:30                  | 2024-03-01
            March 1, 2024 9:00am-5pm EST                 | 2024-03-01
            2024-03-01 10:00-12:00                       | 2024-03-01
            2024-03-01 10:00-05:00                       | 2024-03-01T10:00:00-05:00
            2024-03-01T03:00-05:00                       | 2024-03-01T03:00:00-05:00
            March 1, 2024 3:00 am -05:00                 | 2024-03-01T03:00:00-05:00
            Tue, 05 Nov 2024 03:00:00 +0000 PM           | 2024-11-05
            Tue, 05 Nov 2024 15:00:00 +0000 PM           | 2024-11-05T15:00:00Z
            Tue, 05 Nov 2024 12:00:00 GMT (+0100)        | 2024-11-05
            Tue, 05 Nov 2024 12:00:00 GMT (CET)          | 2024-11-05
            Tue, 05 Nov 2024 12:00:00 +0000 (UTC+1)      | 2024-11-05
            Tue, 05 Nov 2024 12:00:00 EST (GMT-5)        | 2024-11-05T12:00:00-05:00
            Tue, 05 Nov 2024 12:00:00 +0800 (CST)        | 2024-11-05T12:00:00+08:00
            Tue, 05 Nov 2024 12:00:00 +01:00:00          | 2024-11-05T12:00:00+01:00
            Tue, 05 Nov 2024 12:00:00 +010000            | 2024-11-05T12:00:00+01:00
            Tue, 05 Nov 2024 12:00:00 +00:19:32          | 2024-11-05
            01 Augusti 2024 12:00:00 +0200               | 2024-08-01T12:00:00+02:00
            Fri, 01 Marts 2024 12:00:00 +0100            | 2024-03-01T12:00:00+01:00
            20241105081500                               | 2024-11-05T08:15:00
            Tue, 05 Nov 2024                             | 2024-11-05
            5 de noviembre de 2024                       | 2024-11-05
            15/11/2024                                   | 2024-11-15
            05.11.2024                                   | 2024-11-05
            2024年11月5日                                | 2024-11-05
            2024-11-05+01:00                             | 2024-11-05
            20241105                                     | 2024-11-05
            2024-02-29                                   | 2024-02-29
            2024-11-05T00:00:00                          | 2024-11-05T00:00:00
            2024-11-05T23:59:59Z                         | 2024-11-05T23:59:59Z
            """)
    void aDateIsReadHoweverItIsSpelled(String written, String expected) {
        assertThat(Dates.iso(written)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"IST", "BST", "AST", "XYZ", "AMT", "Europe/Berlin"})
    void aZoneThatCouldMeanTwoOffsetsLeavesOnlyTheDay(String zone) {
        assertThat(Dates.iso("Sun, 27 Oct 2024 02:30:00 " + zone)).isEqualTo("2024-10-27");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "05/11/2024 08:15",
                "05-11-2024",
                "11/15/24",
                "5 jui 2024",
                "5 marraskuuta 2024",
                "Nov 5",
                "Sat, 31 Nov 2024 08:15:00 GMT",
                "2023-02-29",
                "2024-13-01T08:15:00Z",
                "2024-11-00",
                "2024-11-05T25:00:00Z",
                "2024-11-05T08:15:00+99:00",
                "Mon, 01 Jan 0001 00:00:00 +0000",
                "0000-00-00 00:00:00"
            })
    void whatIsAmbiguousImpossibleOrUnsetIsNoDate(String written) {
        assertThat(Dates.iso(written)).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"en", "de", "fr", "es", "it", "pt", "nl"})
    void monthsAreReadAsTheJdkWritesThemIn(String language) {
        for (String pattern : List.of("EEE, dd MMM uuuu", "EEEE d MMMM uuuu")) {
            DateTimeFormatter spelling = DateTimeFormatter.ofPattern(pattern, Locale.forLanguageTag(language));
            for (int month = 1; month <= 12; month++) {
                LocalDate day = LocalDate.of(2024, month, 9);
                assertThat(Dates.iso(spelling.format(day)))
                        .as(spelling.format(day))
                        .isEqualTo(day.toString());
            }
        }
    }

    @Property
    void aTimeKeepsItsMomentAndOffsetInEverySpelling(
            @ForAll @LongRange(max = 4_000_000_000L) long seconds,
            @ForAll @IntRange(min = -48, max = 56) int quarterHours) {
        OffsetDateTime time = Instant.ofEpochSecond(seconds).atOffset(ZoneOffset.ofTotalSeconds(900 * quarterHours));

        for (DateTimeFormatter spelling : SPELLINGS) {
            assertThat(Dates.iso(spelling.format(time)))
                    .as(spelling.format(time))
                    .isEqualTo(DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time));
        }
    }

    @Test
    void aDamagedDateIsNoneOrIso8601ThatIsReadAsItself() {
        for (String good : List.of(
                "Tue, 05 Nov 2024 08:15:00 GMT+0100 (CET)",
                "2024-11-05T08:15:00.25[Europe/Paris]",
                "Tue Nov 5 8:15 pm EST 2024",
                "15/11/2024",
                "20241105T081500Z",
                "1730794500123")) {
            new Fuzzer().fuzz(good, text -> {
                String iso = Dates.iso(text);
                assertThat(iso).matches("|\\d{4}(-\\d\\d(-\\d\\d(T[\\d:.]{8,18}(Z|[-+]\\d\\d:\\d\\d)?)?)?)?");
                assertThat(Dates.iso(iso)).isEqualTo(iso);
                return !iso.isEmpty();
            });
        }
    }

    private static DateTimeFormatter english(String pattern) {
        return DateTimeFormatter.ofPattern(pattern, Locale.US);
    }
}
