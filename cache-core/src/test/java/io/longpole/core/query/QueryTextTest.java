package io.longpole.core.query;

import static org.assertj.core.api.Assertions.assertThat;

import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class QueryTextTest {
    private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 300);

    private final Random random = new Random(Long.getLong("fuzz.seed", 1));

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

    @Test
    void theLimitCountsWhatIsLeftAfterComposingAndCollapsing() {
        String fourInOne = "\u03b1\u0313\u0300\u0345";

        assertThat(QueryText.normalize("x" + fourInOne.repeat(1_999) + " ".repeat(50_000)))
                .isEqualTo("x" + "\u1f82".repeat(1_999));
        assertThat(QueryText.isTooLong(QueryText.normalize("x" + fourInOne.repeat(2_000))))
                .isTrue();
    }

    /** Composing all of it would take an hour. */
    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aMillionMarksAreFoundTooManyWithoutSortingThem() {
        String marks = "Σ" + "\u0301".repeat(500_000) + "\u0316".repeat(500_000);

        assertThat(QueryText.isTooLong(QueryText.foldCase(QueryText.normalize(marks))))
                .isTrue();
    }

    @Test
    void aQueryWithinTheLimitIsComposedAsAWholeAndAnyOtherStaysTooLong() {
        List<String> parts = List.of(
                "a",
                "e",
                "\u0301",
                "\u0316",
                "\u0323",
                "\u0302",
                "\u0344",
                "\u0f73",
                "\u1100",
                "\u1161",
                "\u11a8",
                "\u0c46\u0c56",
                "\u03b1\u0313\u0300\u0345",
                "\ud834\udd5e",
                "\ud834\udd65",
                "\ud804\udc99\ud804\udcba");
        for (int round = 0; round < ROUNDS; round++) {
            String typed = randomText(parts, 2_600);
            String whole = Normalizer.normalize(typed, Normalizer.Form.NFC);

            if (QueryText.isTooLong(whole)) {
                assertThat(QueryText.isTooLong(QueryText.normalize(typed)))
                        .as(typed)
                        .isTrue();
            } else {
                assertThat(QueryText.normalize(typed)).isEqualTo(whole);
            }
        }
    }

    @Test
    void aLongQueryIsFoldedAsTheJdkFoldsIt() {
        List<String> parts = List.of(
                "Σ",
                "Σ",
                "ΟΔΟΣ",
                "Α",
                "σ",
                "a",
                "İ",
                "ª",
                "ʰ",
                "Ⅳ",
                "Ⓐ",
                "1",
                " ",
                ".",
                ",",
                "'",
                "-",
                "_",
                "猫",
                "\u0301",
                "\u0345",
                "\u00ad",
                "😀",
                "\ud801\udc00");
        for (int round = 0; round < ROUNDS; round++) {
            String query = QueryText.normalize(randomText(parts, 400));

            assertThat(QueryText.foldCase(query))
                    .as(query)
                    .isEqualTo(Normalizer.normalize(query.toLowerCase(Locale.ROOT), Normalizer.Form.NFC));
        }
    }

    /** It is made of a few of the parts, so that long runs of one kind occur. */
    private String randomText(List<String> parts, int mostParts) {
        List<String> few = random.ints(1 + random.nextInt(8), 0, parts.size())
                .mapToObj(parts::get)
                .toList();
        var text = new StringBuilder();
        random.ints(random.nextInt(mostParts), 0, few.size()).mapToObj(few::get).forEach(text::append);
        return text.toString();
    }
}
