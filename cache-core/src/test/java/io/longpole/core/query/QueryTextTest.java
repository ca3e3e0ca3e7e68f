package io.longpole.core.query;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class QueryTextTest {
    @Test
    void whiteSpaceOfEveryKindIsTrimmedAndCollapsed() {
        assertThat(QueryText.normalize("\u3000 red\t\r\n\u00a0shoes\u0085")).isEqualTo("red shoes");
    }

    @Test
    void accentsAreComposedAndCaseIsKept() {
        assertThat(QueryText.normalize("Cafe\u0301 AND tea")).isEqualTo("Café AND tea");
    }

    @Test
    void foldingIgnoresCase() {
        assertThat(QueryText.foldCase("CAFÉ TITLE")).isEqualTo("café title");
    }

    @Test
    void lengthCountsCodePoints() {
        assertThat(QueryText.isTooLong("😀".repeat(2_000))).isFalse();
        assertThat(QueryText.isTooLong("a".repeat(2_001))).isTrue();
    }
}
