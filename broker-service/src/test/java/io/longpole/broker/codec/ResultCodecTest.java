package io.longpole.broker.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.upstream.Result;
import io.vertx.core.buffer.Buffer;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultCodecTest {
    private static final Result RESULT = new Result("https://a.example", "Café \"猫\"", "two\nlines", "", "2024-01-02");
    private static final List<PackedResult> ONE = BufferCodec.packed(List.of(RESULT));
    private static final List<PackedResult> TEN = BufferCodec.packed(Collections.nCopies(10, RESULT));
    private static final String ARRAY =
            "[[\"https://a.example\",\"Café \\\"猫\\\"\",\"two\\nlines\",\"\",\"2024-01-02\"]]";

    private final BufferCodec codec = new BufferCodec(new ResultCodec());
    private final BufferCodec withoutZstandard = new BufferCodec(new ResultCodec(Optional.empty()));

    /** Users' Redis servers hold these very bytes, so the literals must never change. */
    @Test
    void everyEncodingThatWasEverStoredStillOpens() {
        assertThat(codec.decode(Buffer.buffer(ARRAY))).contains(ONE);
        assertThat(codec.decode(Buffer.buffer(ARRAY + "18afa514"))).contains(ONE);
        assertThat(codec.decode(hex("7000000043bf54bafc1c9000ee110068747470733a2f2f612e6578616d706c650d05436166c3a920"
                        + "5c22e78cab5c220a0174776f5c6e6c696e6573000a00323032342d30312d3032766204b9")))
                .contains(ONE);
        assertThat(
                        codec.decode(
                                hex(
                                        "7a0000029e28b52ffd609e016502003404bf54bafc1c9000ee110068747470733a2f2f612e657861"
                                                + "6d706c650d05436166c3a9205c22e78cab5c220a0174776f5c6e6c696e6573000a00323032342d30312d303201000316a30a519531d960")))
                .contains(TEN);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "plain", "tab\tquote\"slash\\/", "\u0000\u001f\u007f", "é猫😀", "\\u0041", "😀\n"})
    void anyTextComesBackAsItWas(String text) {
        var result = new Result("https://a.example/", text, text.repeat(500), "", "");

        assertThat(codec.decode(codec.encode(BufferCodec.packed(List.of(result))))
                        .orElseThrow())
                .extracting(PackedResult::unpacked)
                .containsExactly(result);
    }

    @Test
    void halfASurrogatePairInAnOldBodyIsReplaced() {
        assertThat(codec.decode(Buffer.buffer("[[\"https://a.example\",\"a\\ud83d\\n\",\"\",\"\",\"\"]]"))
                        .orElseThrow())
                .extracting(result -> result.unpacked().title())
                .containsExactly("a?\n");
    }

    @Test
    void noResultsAreAnAnswerToo() {
        assertThat(codec.decode(codec.encode(List.of()))).contains(List.of());
    }

    @Test
    void whatRepeatsIsCompressed() {
        assertThat(codec.encode(TEN).length())
                .isLessThan(withoutZstandard.encode(TEN).length() / 4);
    }

    @Test
    void aBrokerWithoutZstandardWritesWhatAllCanReadAndMissesWhatIsCompressed() {
        assertThat(codec.decode(withoutZstandard.encode(TEN))).contains(TEN);
        assertThat(withoutZstandard.decode(withoutZstandard.encode(TEN))).contains(TEN);
        assertThat(withoutZstandard.decode(codec.encode(TEN))).isEmpty();
    }

    static Stream<Buffer> bodies() {
        return Stream.of(
                new BufferCodec(new ResultCodec()).encode(TEN),
                new BufferCodec(new ResultCodec(Optional.empty())).encode(TEN));
    }

    @ParameterizedTest
    @MethodSource("bodies")
    void aBodyThatIsCutShortOrChangedInAnyByteIsAMiss(Buffer body) {
        for (int index = 0; index < body.length(); index++) {
            assertThat(codec.decode(body.getBuffer(0, index))).isEmpty();
            assertThat(codec.decode(flipped(body, index, 1))).isEmpty();
        }
    }

    @Test
    void aChangeToAnyByteOfAnOldBodyIsNoticed() {
        Buffer body = Buffer.buffer(ARRAY + "18afa514");

        for (int index = 0; index < body.length(); index++) {
            assertThat(codec.decode(flipped(body, index, 1))).isEmpty();
        }
    }

    @ParameterizedTest
    @MethodSource("bodies")
    void nonsenseUnderARightChecksumNeverThrows(Buffer body) {
        int end = body.length() - Integer.BYTES;
        int misses = 0;
        for (int index = 0; index < end; index++) {
            Buffer changed = flipped(body, index, 0xff);
            changed.setInt(end, ResultCodec.checksum(changed.getBytes(), end));
            misses += codec.decode(changed).isEmpty() ? 1 : 0;
        }
        assertThat(misses).isPositive();
    }

    private static Buffer flipped(Buffer body, int index, int bits) {
        return body.copy().setByte(index, (byte) (body.getByte(index) ^ bits));
    }

    private static Buffer hex(String digits) {
        return Buffer.buffer(HexFormat.of().parseHex(digits));
    }
}
