package io.longpole.broker.codec;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;
import com.github.luben.zstd.ZstdException;
import com.github.luben.zstd.util.Native;
import java.nio.ByteBuffer;
import java.util.Optional;
import org.jboss.logging.Logger;

/**
 * Compresses blocks that lie in arrays. Zstandard packs prose as tightly as Deflate and unpacks it three times as fast;
 * LZ4 is faster still, but leaves half as much again.
 */
final class Zstandard {
    private static final Logger LOG = Logger.getLogger(Zstandard.class);

    /** Higher levels gain one or two percent on a page of results. */
    private static final int LEVEL = 1;

    // Making a context costs more than using it. Only threads that last as long as the process come here.
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<ZstdCompressCtx> compressors =
            ThreadLocal.withInitial(() -> new ZstdCompressCtx().setLevel(LEVEL));

    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<ZstdDecompressCtx> decompressors = ThreadLocal.withInitial(ZstdDecompressCtx::new);

    private Zstandard() {}

    /** Empty, with a warning, where the native library cannot run. */
    static Optional<Zstandard> load() {
        try {
            Native.load();
            return Optional.of(new Zstandard());
        } catch (LinkageError e) {
            LOG.warnf(
                    "Entries are stored uncompressed, and compressed ones are misses, since Zstandard's library did not load"
                            + " from the temporary directory. Set -DZstdTempFolder to one that allows writing and executing. (%s)",
                    String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
            return Optional.empty();
        }
    }

    ByteBuffer compress(ByteBuffer block) {
        var out = new byte[(int) Zstd.compressBound(block.remaining())];
        int size = compressors
                .get()
                .compressByteArray(
                        out, 0, out.length, block.array(), block.arrayOffset() + block.position(), block.remaining());
        return ByteBuffer.wrap(out, 0, size);
    }

    /** Empty unless the frame holds exactly so many bytes. */
    Optional<ByteBuffer> decompress(ByteBuffer frame, int length) {
        var out = new byte[length];
        try {
            int size = decompressors
                    .get()
                    .decompressByteArray(
                            out, 0, length, frame.array(), frame.arrayOffset() + frame.position(), frame.remaining());
            return size == length ? Optional.of(ByteBuffer.wrap(out)) : Optional.empty();
        } catch (ZstdException e) {
            return Optional.empty();
        }
    }
}
