package io.longpole.engine.merge;

import io.longpole.engine.upstream.Result;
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
public record PackedResult(long identity, Text url, Text title, Text content, Text thumbnail, Text published) {
    public static PackedResult of(Result result) {
        return new PackedResult(
                UrlIdentity.hashOf(result.url()),
                Text.of(result.url()),
                Text.of(result.title()),
                Text.of(result.content()),
                Text.of(result.thumbnail()),
                Text.of(result.published()));
    }

    public static List<PackedResult> allOf(List<Result> results) {
        return results.stream().map(PackedResult::of).toList();
    }

    public Result unpacked() {
        return new Result(
                url.toString(), title.toString(), content.toString(), thumbnail.toString(), published.toString());
    }

    /** A checksum of all that a user sees of it. The spelling of its link, and tracking parameters, make no difference. */
    public int contentHash() {
        var bytes = ByteBuffer.allocate(packedBytes()).putLong(UrlIdentity.mergeKeyOf(this));
        List.of(title, content, thumbnail, published).forEach(text -> text.putInto(bytes));
        var checksum = new CRC32C();
        checksum.update(bytes.flip());
        return (int) checksum.getValue();
    }

    /** An upper bound, and a close one. */
    public int packedBytes() {
        return Long.BYTES
                + url.packedBytes()
                + title.packedBytes()
                + content.packedBytes()
                + thumbnail.packedBytes()
                + published.packedBytes();
    }

    /** The results one after another, as docs/redis-format.md describes them. */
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
                        Text.takeFrom(block)));
            }
            return Optional.of(results);
        } catch (BufferUnderflowException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }
}
