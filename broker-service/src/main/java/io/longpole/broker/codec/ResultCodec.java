package io.longpole.broker.codec;

import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.store.EntryCodec;
import io.longpole.engine.store.StoredEntry;
import java.nio.ByteBuffer;
import java.util.List;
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
    public ByteBuffer encode(List<PackedResult> results) {
        ByteBuffer block = PackedResult.toBlock(results);
        int length = block.remaining();
        Optional<ByteBuffer> compressed =
                zstandard.map(codec -> codec.compress(block)).filter(smaller -> smaller.remaining() < length);
        ByteBuffer payload = compressed.orElse(block);
        ByteBuffer body = ByteBuffer.allocate(HEAD_BYTES + payload.remaining() + CHECKSUM_BYTES)
                .put(compressed.isPresent() ? COMPRESSED : PLAIN)
                .putInt(length)
                .put(payload);
        return body.putInt(checksum(body.array(), body.position())).flip();
    }

    @Override
    public Optional<List<PackedResult>> decode(ByteBuffer body) {
        byte[] bytes = StoredEntry.bytesOf(body);
        if (bytes.length > 0 && bytes[0] == JSON) {
            return JsonBodies.read(bytes).map(PackedResult::allOf);
        }
        int end = bytes.length - CHECKSUM_BYTES;
        if (end < HEAD_BYTES || body.getInt(end) != checksum(bytes, end)) {
            return Optional.empty();
        }
        int length = body.getInt(1);
        var payload = ByteBuffer.wrap(bytes, HEAD_BYTES, end - HEAD_BYTES);
        if (bytes[0] == PLAIN) {
            return PackedResult.fromBlock(payload);
        }
        return bytes[0] == COMPRESSED && length >= 0 && length <= MAX_BLOCK_BYTES
                ? zstandard.flatMap(codec -> codec.decompress(payload, length)).flatMap(PackedResult::fromBlock)
                : Optional.empty();
    }

    @Override
    public int decodedBytes(ByteBuffer body) {
        return body.remaining() >= HEAD_BYTES && body.get(0) == COMPRESSED ? body.getInt(1) : body.remaining();
    }

    static int checksum(byte[] bytes, int length) {
        var crc = new CRC32C();
        crc.update(bytes, 0, length);
        return (int) crc.getValue();
    }
}
