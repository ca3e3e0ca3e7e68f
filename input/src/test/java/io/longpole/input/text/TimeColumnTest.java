package io.longpole.input.text;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.input.text.TimeColumn.DateOrder;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeColumnTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2024-03-25T14:05:09Z",
                "2024-03-25 14:05:09",
                "2024-03-25_14:05:09",
                "2024-03-25T19:35:09.000+05:30",
                "2024-03-25 10:05:09 -0400",
                "2024/3/25 14:05:09 UTC",
                "2024年3月25日 14:05:09",
                "25/Mar/2024:15:05:09 +0100",
                "Mon, 25 Mar 2024 14:05:09 GMT",
                "March 25, 2024 2:05:09 PM",
                "Mon Mar 25 14:05:09 UTC 2024",
                "25.03.2024 14:05:09",
                "25/03/24 14:05:09",
                "3/25/2024 2:05:09 pm",
                "20240325140509",
                "240325140509",
                "1711375509",
                "1711375509,0",
                "1,711,375,509",
                "1.711375509E+09",
                "1711375509000",
                "1711375509000000",
                "1711375509000000000",
                "45376.586909722"
            })
    void everySpellingGivesTheSameInstant(String cell) {
        assertThat(TimeColumn.holdsTimes(List.of(cell))).isTrue();
        assertThat(readings(cell)).containsExactly(List.of("2024-03-25T14:05:09Z"));
    }

    @Test
    void aLaterDateSettlesTheOrderOfEarlierOnes() {
        assertThat(readings("01/02/2024")).hasSize(2);
        assertThat(readings("01/02/2024", "01/13/2024"))
                .containsExactly(List.of("2024-01-02T00:00:00Z", "2024-01-13T00:00:00Z"));
    }

    @Test
    void clockWithoutADateRunsOnPastMidnight() {
        assertThat(readings("23:59:58", "00:00:01", "23:59:59"))
                .containsExactly(List.of("1970-01-01T23:59:58Z", "1970-01-02T00:00:01Z", "1970-01-01T23:59:59Z"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Total", "2024-02-30", "2024-03-25 25:00", "25 Foo 2024", "13/13/2024", "NaN"})
    void whatIsNoTimeIsRefused(String cell) {
        assertThat(new TimeColumn(List.of(), List.of(DateOrder.values())).add(cell))
                .isFalse();
    }

    private static List<List<String>> readings(String... cells) {
        var column = new TimeColumn(List.of(cells), List.of(DateOrder.values()));
        assertThat(cells).allMatch(column::add);
        return column.finish().stream()
                .map(times -> LongStream.of(times)
                        .mapToObj(millis -> Instant.ofEpochMilli(millis).toString())
                        .toList())
                .toList();
    }
}
