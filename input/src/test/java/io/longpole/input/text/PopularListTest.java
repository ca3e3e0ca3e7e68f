package io.longpole.input.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PopularListTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "paris,  france\n\nrome, italy\nparis, france\n",
                "Rank;Query\n10;rome, italy\n2;paris, france\n",
                "query\tcount\nrome, italy\t950\nparis, france\t1,200\n"
            })
    void mostPopularComesFirst(String text) throws IOException {
        assertThat(read(text)).containsExactly("paris, france", "rome, italy");
    }

    @Test
    void numberedRowsNeedAHeader() {
        assertThatThrownBy(() -> read("1,paris\n2,rome\n")).hasMessageContaining("give it a header");
    }

    private List<String> read(String text) throws IOException {
        return PopularList.read(Files.writeString(folder.resolve("list"), text));
    }
}
