package io.longpole.engine.merge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A string, held as it stands between the quotes of a JSON reply. So a hit copies its texts from the stored entry to the
 * reply, and decodes none of them. It is immutable, and may be a view of a larger array.
 */
public final class Text {
    private static final Text EMPTY = new Text(new byte[0], 0, 0, 0);
    private static final JsonFactory JSON = new JsonFactory();
    private static final int MAX_VARINT_BYTES = 5;
    private static final int LINK_PARTS = 6;

    private final byte[] bytes;
    private final int offset;
    private final int size;
    private final int length;

    private Text(byte[] bytes, int offset, int size, int length) {
        this.bytes = bytes;
        this.offset = offset;
        this.size = size;
        this.length = length;
    }

    public static Text of(String string) {
        byte[] bytes = string.getBytes(UTF_8);
        if (needsEscapes(bytes)) {
            // The round trip has replaced any half of a surrogate pair, which the encoder would refuse.
            bytes = JsonStringEncoder.getInstance().quoteAsUTF8(new String(bytes, UTF_8));
        }
        return new Text(bytes, 0, bytes.length, string.length());
    }

    private static boolean needsEscapes(byte[] utf8) {
        for (byte octet : utf8) {
            if ((octet >= 0 && octet < ' ') || octet == '"' || octet == '\\') {
                return true;
            }
        }
        return false;
    }

    /** Reads what {@link #putInto} wrote, and shares the buffer's array. */
    static Text takeFrom(ByteBuffer block) {
        int size = takeVarint(block);
        if (size == 0) {
            return EMPTY;
        }
        int length = size - takeVarint(block);
        int start = block.position();
        if (size < 0 || size > block.remaining()) {
            throw new IllegalArgumentException("a text overruns its block");
        }
        if (length < 0 || length > size || !JsonStrings.isEscaped(block, start, start + size)) {
            throw new IllegalArgumentException("a text is damaged");
        }
        block.position(start + size);
        return new Text(block.array(), block.arrayOffset() + start, size, length);
    }

    void putInto(ByteBuffer block) {
        putVarint(block, size);
        if (size > 0) {
            putVarint(block, size - length);
            block.put(bytes, offset, size);
        }
    }

    /** The most that {@link #putInto} writes. */
    int packedBytes() {
        return 2 * MAX_VARINT_BYTES + size;
    }

    private static int takeVarint(ByteBuffer block) {
        int value = 0;
        for (int shift = 0; ; shift += 7) {
            byte octet = block.get();
            value |= (octet & 0x7f) << shift;
            if (octet >= 0) {
                return value;
            }
        }
    }

    private static void putVarint(ByteBuffer block, int value) {
        int rest = value;
        for (; rest > 0x7f; rest >>>= 7) {
            block.put((byte) (rest | 0x80));
        }
        block.put((byte) rest);
    }

    /** That of the string, not of its bytes. */
    int length() {
        return length;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    boolean hasQueryOrFragment() {
        for (int i = offset; i < offset + size; i++) {
            if (bytes[i] == '?' || bytes[i] == '#') {
                return true;
            }
        }
        return false;
    }

    /** Whether a link starts with {@code https}, in any case. Every link starts with that or with {@code http:}. */
    boolean isSecureLink() {
        return size > 4 && (bytes[offset + 4] == 's' || bytes[offset + 4] == 'S');
    }

    /**
     * A link's scheme, authority, path, parameters, query and fragment, as Python's {@code urlparse} has them. They are
     * only for {@link #copyTo}: their {@link #length} is not worked out.
     */
    public List<Text> linkParts() {
        // No delimiter is ever escaped or part of a longer character, so the bytes can be cut as if they were
        // characters.
        String link = new String(bytes, offset, size, ISO_8859_1);
        // Only a damaged link has an escape, and a cut within that would break the reply.
        if (link.indexOf('\\') >= 0) {
            return Collections.nCopies(LINK_PARTS, EMPTY);
        }
        UrlParts.Cuts cuts = UrlParts.Cuts.in(link);
        return List.of(
                slice(0, cuts.scheme()),
                slice(cuts.authority(), cuts.path()),
                slice(cuts.path(), cuts.query()),
                EMPTY,
                slice(cuts.query() + 1, cuts.fragment()),
                slice(cuts.fragment() + 1, size));
    }

    private Text slice(int from, int to) {
        return from < to ? new Text(bytes, offset + from, to - from, 0) : EMPTY;
    }

    /** In bytes. */
    public int size() {
        return size;
    }

    public void copyTo(byte[] target, int at) {
        System.arraycopy(bytes, offset, target, at, size);
    }

    @Override
    public String toString() {
        String escaped = new String(bytes, offset, size, UTF_8);
        if (escaped.indexOf('\\') < 0) {
            return escaped;
        }
        try (JsonParser json = JSON.createParser('"' + escaped + '"')) {
            return json.nextTextValue();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Text text
                && Arrays.equals(bytes, offset, offset + size, text.bytes, text.offset, text.offset + text.size);
    }

    @Override
    public int hashCode() {
        return ByteBuffer.wrap(bytes, offset, size).hashCode();
    }
}
