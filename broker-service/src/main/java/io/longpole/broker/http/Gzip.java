package io.longpole.broker.http;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.GZIPOutputStream;

/** Writes gzip (RFC 1952), whole or in two parts of which the first serves any second. */
final class Gzip {
    private static final int MAX_STORED_BYTES = 0xffff;
    private static final int BLOCK_HEAD_BYTES = 5;
    private static final int TRAILER_BYTES = 8;

    private Gzip() {}

    static byte[] whole(byte[] plain) {
        return compress(plain, true);
    }

    /** The header and the compressed bytes, up to the end of a block that is not the last. */
    static byte[] start(byte[] plain) {
        return compress(plain, false);
    }

    /** What follows {@link #start}: the rest in uncompressed blocks (RFC 1951, 3.2.4), and the checksum and length of both parts. */
    static byte[] end(byte[] start, byte[] rest) {
        int blocks = rest.length / MAX_STORED_BYTES + 1;
        ByteBuffer out = ByteBuffer.allocate(blocks * BLOCK_HEAD_BYTES + rest.length + TRAILER_BYTES)
                .order(ByteOrder.LITTLE_ENDIAN);
        for (int block = 0; block < blocks; block++) {
            int from = block * MAX_STORED_BYTES;
            int length = Math.min(MAX_STORED_BYTES, rest.length - from);
            out.put((byte) (block == blocks - 1 ? 1 : 0))
                    .putShort((short) length)
                    .putShort((short) ~length)
                    .put(rest, from, length);
        }
        var checksum = new CRC32();
        checksum.update(start);
        checksum.update(rest);
        return out.putInt((int) checksum.getValue())
                .putInt(start.length + rest.length)
                .array();
    }

    private static byte[] compress(byte[] plain, boolean isWhole) {
        var out = new ByteArrayOutputStream(plain.length / 3);
        try (var gzip = new QuickGzip(out)) {
            gzip.write(plain);
            if (isWhole) {
                gzip.finish();
            } else {
                gzip.flush();
            }
            return out.toByteArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** It mostly runs on an event loop, where time matters more than the last few bytes. */
    private static final class QuickGzip extends GZIPOutputStream {
        QuickGzip(OutputStream out) throws IOException {
            super(out, 8_192, true);
            def.setLevel(Deflater.BEST_SPEED);
        }
    }
}
