package io.longpole.broker.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.buffer.Buffer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The bytes of a response. It may be sent many times and from any thread, and keeps its compressed form. */
public final class Body {
    public static final String JSON = "application/json";

    /** Less fits one packet as it is. */
    private static final int MIN_COMPRESSED_BYTES = 1_024;

    private final String type;
    private final Buffer plain;
    private final Supplier<Buffer> compression;
    private volatile @Nullable Buffer gzipped;

    /** Writes a body. */
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    public Body(String type, Buffer plain) {
        this(type, plain, () -> Buffer.buffer(Gzip.whole(plain.getBytes())));
    }

    Body(String type, Buffer plain, Supplier<Buffer> compression) {
        this.type = type;
        this.plain = plain;
        this.compression = compression;
    }

    public static Body of(String type, String text) {
        return new Body(type, Buffer.buffer(text.getBytes(UTF_8)));
    }

    public static Body of(String type, int expectedBytes, Content content) {
        return new Body(type, collect(expectedBytes, content));
    }

    public static Body json(JsonNode json) {
        return of(JSON, json.toString());
    }

    /** Whether an Accept-Encoding header allows gzip, by name or else by its wildcard. */
    static boolean offersGzip(String acceptEncoding) {
        boolean any = false;
        for (String offer : acceptEncoding.toLowerCase(Locale.ROOT).split(",", -1)) {
            String[] parts = offer.split(";", -1);
            boolean isWanted = parts.length == 1 || parts[1].chars().anyMatch(c -> c >= '1' && c <= '9');
            String coding = parts[0].strip();
            if (coding.equals("gzip")) {
                return isWanted;
            }
            any |= coding.equals("*") && isWanted;
        }
        return any;
    }

    String type() {
        return type;
    }

    public Buffer plain() {
        return plain;
    }

    boolean isWorthCompressing() {
        return plain.length() >= MIN_COMPRESSED_BYTES;
    }

    Buffer gzipped() {
        Buffer known = gzipped;
        if (known == null) {
            known = compression.get();
            gzipped = known;
        }
        return known;
    }

    private static Buffer collect(int expectedBytes, Content content) {
        Buffer buffer = Buffer.buffer(expectedBytes);
        try {
            content.writeTo(new OutputStream() {
                @Override
                public void write(int octet) {
                    buffer.appendByte((byte) octet);
                }

                @Override
                public void write(byte[] bytes, int offset, int length) {
                    buffer.appendBytes(bytes, offset, length);
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return buffer;
    }
}
