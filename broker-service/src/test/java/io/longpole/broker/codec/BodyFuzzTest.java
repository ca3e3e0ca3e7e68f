package io.longpole.broker.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.TextNode;
import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.merge.Text;
import io.longpole.engine.upstream.Result;
import io.longpole.engine.upstream.ResultDetails;
import io.longpole.input.Fuzzer;
import io.longpole.input.settings.ResourceApi.Field;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.Json;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.StringLength;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import org.junit.jupiter.api.Test;

/** Each damaged body is given a right checksum, so that the damage reaches the parser. */
@AddLifecycleHook(Fuzzer.Seeded.class)
class BodyFuzzTest {
    private static final BufferCodec CODEC = new BufferCodec(new ResultCodec());
    private static final List<PackedResult> RESULTS = BufferCodec.packed(List.of(
            new Result("https://a.example/b?c=d#e", "Café \"猫\"", "two\nlines \u0001 ".repeat(9), "", "2024-01-02"),
            new Result("http://b.example", "", "😀", "https://b.example/1.png", "")));

    private final Fuzzer fuzzer = new Fuzzer();

    @Property
    void anyTextsComeBackAsTheyWere(
            @ForAll @StringLength(max = 40) String title, @ForAll @StringLength(max = 300) String content) {
        var result = new Result("https://a.example/", title, content, "", "");

        assertThat(CODEC.decode(CODEC.encode(BufferCodec.packed(List.of(result, result))))
                        .orElseThrow())
                .extracting(PackedResult::unpacked)
                .containsExactly(result, result);
    }

    @Test
    void aDamagedPlainBodyIsAMissOrCanBeSent() {
        fuzzBody(new BufferCodec(new ResultCodec(Optional.empty())).encode(RESULTS));
    }

    @Test
    void aDamagedBodyWithDetailsIsAMissOrCanBeSent() {
        var details =
                new ResultDetails(Map.of(Field.AUTHOR, TextNode.valueOf("A")), Map.of("x", TextNode.valueOf("1")));

        fuzzBody(new BufferCodec(new ResultCodec(Optional.empty()))
                .encode(List.of(RESULTS.get(1).with(details))));
    }

    @Test
    void aDamagedCompressedBodyIsAMissOrCanBeSent() {
        Buffer body = CODEC.encode(RESULTS);

        assertThat(body.getByte(0)).isEqualTo((byte) 'z');
        fuzzBody(body);
    }

    @Test
    void aDamagedBlockThatWasCompressedIsAMissOrCanBeSent() {
        Zstandard zstandard = Zstandard.load().orElseThrow();
        fuzzer.fuzzBytes(bytesOf(PackedResult.toBlock(RESULTS)), block -> {
            ByteBuffer frame = zstandard.compress(ByteBuffer.wrap(block));
            return isHit(withChecksum(Buffer.buffer("z")
                    .appendInt(block.length)
                    .appendBytes(bytesOf(frame))
                    .getBytes()));
        });
    }

    @Test
    void aDamagedJsonBodyIsAMissOrCanBeSent() {
        String good = "[[\"https://a.example\",\"Café \\\"猫\\\"\",\"two\\nlines\",\"\",\"2024-01-02\"]]";
        fuzzer.fuzzBytes(
                good.getBytes(UTF_8),
                json -> isHit(Buffer.buffer(json)
                        .appendString(HexFormat.of().toHexDigits(ResultCodec.checksum(json, json.length)))));
    }

    @Test
    void aLinkIsNeverCutWithinAnEscape() {
        assertThat(isHit(Buffer.buffer("[[\"https: \\\"a\",\"\",\"\",\"\",\"\"]]")))
                .isTrue();
    }

    private void fuzzBody(Buffer good) {
        fuzzer.fuzzBytes(good.getBytes(0, good.length() - Integer.BYTES), bytes -> isHit(withChecksum(bytes)));
    }

    private static byte[] bytesOf(ByteBuffer buffer) {
        var bytes = new byte[buffer.remaining()];
        buffer.get(bytes);
        return bytes;
    }

    private static Buffer withChecksum(byte[] bytes) {
        return Buffer.buffer(bytes).appendInt(ResultCodec.checksum(bytes, bytes.length));
    }

    private static boolean isHit(Buffer body) {
        Optional<List<PackedResult>> results = CODEC.decode(body);
        for (PackedResult result : results.orElse(List.of())) {
            assertThat(result.unpacked().url()).isEqualTo(result.url().toString());
            List.of(result.url(), result.title(), result.content(), result.thumbnail(), result.published())
                    .forEach(BodyFuzzTest::assertIsJsonString);
            result.url().linkParts().forEach(BodyFuzzTest::assertIsJsonString);
        }
        results.ifPresent(read -> assertThat(CODEC.decode(CODEC.encode(read))).contains(read));
        return results.isPresent();
    }

    /** A reply has these bytes between quotes, unread. */
    private static void assertIsJsonString(Text text) {
        var bytes = new byte[text.size()];
        text.copyTo(bytes, 0);
        assertThat(Json.decodeValue("[\"" + new String(bytes, ISO_8859_1) + "\"]", List.class)
                        .size())
                .isOne();
    }
}
