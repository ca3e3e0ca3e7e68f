package io.longpole.input.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.core.cost.HourlyPrices;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PriceTableTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time,price\n2024-03-01T23:00Z,$10.5\n2024-03-02T00:00Z,30\n2024-03-02T01:00Z,30\n2024-03-02T02:00Z,9\n",
                "03/01/2024 23:00\t10.5\n03/02/2024 00:00\t30\n03/02/2024 02:00\t9\n",
                "Tarif\n\nPreis;Stunde\n9;02/03/2024 02:00\n20;02/03/2024 00:30\n40;02/03/2024 00:00\n10,5;01/03/2024 23:00\n"
            })
    void timesGiveOnePriceAnHourHoweverTheyAreListed(String text) throws IOException {
        long start = Instant.parse("2024-03-01T23:00:00Z").toEpochMilli();

        assertThat(read(text)).isEqualTo(HourlyPrices.of(start, List.of(10.5, 30.0, 30.0, 9.0)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"1,5\n0,5\n", "hour,eur\n0,3\n1,1\n"})
    void pricesWithoutTimesStartAtMidnight(String text) throws IOException {
        assertThat(read(text).at(Instant.parse("2024-03-04T01:30:00Z").toEpochMilli()))
                .isEqualTo(0.5);
    }

    @Test
    void faultsAreNamed() {
        assertThatThrownBy(() -> read("00:00,1\n05:00,2\n")).hasMessageContaining("no price for 1970-01-01T01:00");
        assertThatThrownBy(() -> read("price\n1\n-3\n")).hasMessageEndingWith("line 3: \"-3\" is negative");
        assertThatThrownBy(() -> read("0\n0\n")).hasMessageEndingWith("at least one price above 0");
    }

    private HourlyPrices read(String text) throws IOException {
        return PriceTable.read(Files.writeString(folder.resolve("prices"), text));
    }
}
