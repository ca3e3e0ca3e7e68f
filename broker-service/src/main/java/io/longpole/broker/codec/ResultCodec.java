package io.longpole.broker.codec;

import io.longpole.engine.merge.PackedPage;
import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.store.EntryCodec;
import io.longpole.engine.store.StoredEntry;
import io.longpole.engine.upstream.PageDetails;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.zip.CRC32C;

/**
 * The body of a stored entry: a mark of its encoding, the length of its block of results, that block, and a checksum.
 * Any thread may call it.
 */
public final class ResultCodec implements EntryCodec {
    private static final byte JSON = '[';
    private static final byte PLAIN = 'p';
    private static final byte COMPRESSED = 'z';

    // An earlier release knows neither, and so takes an answer with details for a miss.
    private static final byte PLAIN_DETAILED = 'P';
    private static final byte COMPRESSED_DETAILED = 'Z';

    private static final int HEAD_BYTES = 1 + Integer.BYTES;
    private static final int CHECKSUM_BYTES = Integer.BYTES;

    /** Twice what the longest page of the longest results takes. */
    private static final int MAX_BLOCK_BYTES = 16 << 20;

    private final Optional<Zstandard> zstandard;

    public ResultCodec() {
        this(Zstandard.load());
    }

    ResultCodec(Optional<Zstandard> zstandard) {
        this.zstandard = zstandard;
    }

    @Override
    public ByteBuffer encode(PackedPage page) {
        boolean hasDetails = page.hasDetails();
        ByteBuffer block = hasDetails ? DetailedBlocks.write(page) : PackedResult.toBlock(page.results());
        int length = block.remaining();
        Optional<ByteBuffer> compressed =
                zstandard.map(codec -> codec.compress(block)).filter(smaller -> smaller.remaining() < length);
        ByteBuffer payload = compressed.orElse(block);
        ByteBuffer body = ByteBuffer.allocate(HEAD_BYTES + payload.remaining() + CHECKSUM_BYTES)
                .put(markOf(compressed.isPresent(), hasDetails))
                .putInt(length)
                .put(payload);
        return body.putInt(checksum(body.array(), body.position())).flip();
    }

    private static byte markOf(boolean isCompressed, boolean hasDetails) {
        if (hasDetails) {
            return isCompressed ? COMPRESSED_DETAILED : PLAIN_DETAILED;
        }
        return isCompressed ? COMPRESSED : PLAIN;
    }

    @Override
    public Optional<PackedPage> decode(ByteBuffer body) {
        byte[] bytes = StoredEntry.bytesOf(body);
        if (bytes.length > 0 && bytes[0] == JSON) {
            return JsonBodies.read(bytes).map(results -> PackedPage.of(results, PageDetails.NONE));
        }
        int end = bytes.length - CHECKSUM_BYTES;
        if (end < HEAD_BYTES || body.getInt(end) != checksum(bytes, end)) {
            return Optional.empty();
        }
        int length = body.getInt(1);
        var payload = ByteBuffer.wrap(bytes, HEAD_BYTES, end - HEAD_BYTES);
        return switch (bytes[0]) {
            case PLAIN -> plainPage(payload);
            case PLAIN_DETAILED -> DetailedBlocks.read(payload);
            case COMPRESSED -> decompress(payload, length).flatMap(ResultCodec::plainPage);
            case COMPRESSED_DETAILED -> decompress(payload, length).flatMap(DetailedBlocks::read);
            default -> Optional.empty();
        };
    }

    private Optional<ByteBuffer> decompress(ByteBuffer payload, int length) {
        return zstandard
                .filter(codec -> length >= 0 && length <= MAX_BLOCK_BYTES)
                .flatMap(codec -> codec.decompress(payload, length));
    }

    private static Optional<PackedPage> plainPage(ByteBuffer block) {
        return PackedResult.fromBlock(block).map(results -> new PackedPage(results, PageDetails.NONE));
    }

    @Override
    public int decodedBytes(ByteBuffer body) {
        return body.remaining() >= HEAD_BYTES && (body.get(0) == COMPRESSED || body.get(0) == COMPRESSED_DETAILED)
                ? body.getInt(1)
                : body.remaining();
    }

    static int checksum(byte[] bytes, int length) {
        var crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
