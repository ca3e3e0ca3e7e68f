package io.longpole.broker.http;

import io.netty.buffer.Unpooled;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.buffer.impl.BufferImpl;
import org.jspecify.annotations.Nullable;

/**
 * The start that many bodies share, as a cached reply's results do while the ages at its end change. It is neither copied nor
 * compressed again for each. Thread-safe.
 */
public final class BodyPrefix {
    private final byte[] plain;
    private volatile byte @Nullable [] gzipped;

    /** Nobody may change the array afterwards. */
    public BodyPrefix(byte[] plain) {
        this.plain = plain;
    }

    public Body followedBy(String type, byte[] end) {
        return new Body(type, joined(plain, end), () -> joined(gzipped(), Gzip.end(plain, end)));
    }

    private byte[] gzipped() {
        byte[] known = gzipped;
        if (known == null) {
            known = Gzip.start(plain);
            gzipped = known;
        }
        return known;
    }

    private static Buffer joined(byte[] start, byte[] end) {
        return BufferImpl.buffer(
                Unpooled.wrappedUnmodifiableBuffer(Unpooled.wrappedBuffer(start), Unpooled.wrappedBuffer(end)));
    }
}
