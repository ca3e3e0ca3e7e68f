package io.longpole.input.text;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LatencySamplesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "resource\tlatency_ms\nwiki\t1250.5\ndocs\t80\nwiki\t7.25\n",
                "wiki,1250.5\ndocs,80\nwiki,7.25\nTotal,1337.75",
                "Measured in May\n\nLatency (ms);Resource;\n1.250,5;wiki;\n;;\n80;docs;\n7,25;wiki;\n",
                "sep=,\n\"resource\", \"latency\"\n\"wiki\", \"1,250.5\"\n\"docs\", \"80 ms\"\n\"wiki\", \"7.25\"\n",
                "Dienst;Dauer\nwiki;1 250,5\ndocs;80\nwiki;7,25\n",
                "engine,status,latency_s\nwiki,200,1.2505\ndocs,200,8e-2\nwiki,200,0.00725\n"
            })
    void tableReadsAlikeHoweverItWasSaved(String text) throws IOException {
        assertThat(read(text)).containsExactly(entry("wiki", List.of(1250.5, 7.25)), entry("docs", List.of(80.0)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"12.5\n80\n3.125\n", "ms\n12,5\n80\n3,125\n", "12,5\n80,0\n3,125\n"})
    void oneColumnGoesUnderTheEmptyName(String text) throws IOException {
        assertThat(read(text)).containsExactly(entry("", List.of(12.5, 80.0, 3.125)));
    }

    @Test
    void faultsNameTheLineAndTheValue() {
        assertThatThrownBy(() -> read("resource,ms\na,NaN\na,1\n")).hasMessageEndingWith("2: \"NaN\" is not a number");
        assertThatThrownBy(() -> read("a;1\na;-2\n")).hasMessageEndingWith("line 2: \"-2\" is negative");
        assertThatThrownBy(() -> read("a;1,234\na;2\n")).hasMessageEndingWith("write 1.234 or 1234");
        assertThatThrownBy(() -> read("a,1,2\na,3,4\n")).hasMessageContaining("cannot tell the latency");
        assertThatThrownBy(() -> read("resource,latency_ms\n")).hasMessageEndingWith("holds no latency samples");
    }

    private Map<String, List<Double>> read(String text) throws IOException {
        return LatencySamples.read(Files.writeString(folder.resolve("samples"), text));
    }
}
