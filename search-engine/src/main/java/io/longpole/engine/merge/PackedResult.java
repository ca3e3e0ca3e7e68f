package io.longpole.engine.merge;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.engine.upstream.Result;
import io.longpole.engine.upstream.ResultDetails;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * A result with all the work done that does not depend on the other results. That work is then done once for a call, and
 * not again for each hit.
 *
 * @param identity the {@linkplain UrlIdentity#hashOf hash} of its link
 */
public record PackedResult(
        long identity, Text url, Text title, Text content, Text thumbnail, Text published, ResultDetails details) {
    public static PackedResult of(Result result) {
        return new PackedResult(
                UrlIdentity.hashOf(result.url()),
                Text.of(result.url()),
                Text.of(result.title()),
                Text.of(result.content()),
                Text.of(result.thumbnail()),
                Text.of(result.published()),
                result.details());
    }

    public PackedResult with(ResultDetails other) {
        return new PackedResult(identity, url, title, content, thumbnail, published, other);
    }

    public Result unpacked() {
        return new Result(
                url.toString(),
                title.toString(),
                content.toString(),
                thumbnail.toString(),
                published.toString(),
                details);
    }

    /** A checksum of its texts and extra fields. The spelling of its link, and tracking parameters, make no difference. */
    public int contentHash() {
        var bytes = ByteBuffer.allocate(packedBytes()).putLong(UrlIdentity.mergeKeyOf(this));
        List.of(title, content, thumbnail, published).forEach(text -> text.putInto(bytes));
        var checksum = new CRC32C();
        checksum.update(bytes.flip());
        if (!details.extra().isEmpty()) {
            checksum.update(details.extra().toString().getBytes(UTF_8));
        }
        return (int) checksum.getValue();
    }

    /** About what its texts take, with those of its details. */
    public int bytes() {
        return packedBytes() + details.length();
    }

    /** An upper bound on what it takes in a block, and a close one. */
    private int packedBytes() {
        return Long.BYTES
                + url.packedBytes()
                + title.packedBytes()
                + content.packedBytes()
                + thumbnail.packedBytes()
                + published.packedBytes();
    }

    /** The results one after another and without their details, as docs/redis-format.md describes them. */
    public static ByteBuffer toBlock(List<PackedResult> results) {
        var block = ByteBuffer.allocate(
                results.stream().mapToInt(PackedResult::packedBytes).sum());
        for (PackedResult result : results) {
            block.putLong(result.identity);
            result.url.putInto(block);
            result.title.putInto(block);
            result.content.putInto(block);
            result.thumbnail.putInto(block);
            result.published.putInto(block);
        }
        return block.flip();
    }

    /** The results share the block's array. Empty if the block ends within one, or a text is damaged. */
    public static Optional<List<PackedResult>> fromBlock(ByteBuffer block) {
        var results = new ArrayList<PackedResult>();
        try {
            while (block.hasRemaining()) {
                results.add(new PackedResult(
                        block.getLong(),
                        Text.takeFrom(block),
                        Text.takeFrom(block),
                        Text.takeFrom(block),
                        Text.takeFrom(block),
                        Text.takeFrom(block),
                        ResultDetails.NONE));
            }
            return Optional.of(results);
        } catch (BufferUnderflowException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
