package io.longpole.input.text;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a stream into lines at LF, CR or CRLF. It cuts before it decodes, which a {@code BufferedReader} cannot, so that
 * a bad byte spoils one known line and an endless line is refused before it fills the memory.
 */
final class LineScanner {
    static final int MAX_LINE_BYTES = 1 << 20;
    static final char REPLACEMENT = 0xFFFD;

    private static final char BYTE_ORDER_MARK = 0xFEFF;

    private final InputStream in;
    private final Charset charset;
    private final byte[] lineFeed;
    private final byte[] carriageReturn;
    private final int width;
    private final int lowByte;

    private byte[] buffer = new byte[1 << 16];
    private int lineStart;
    private int lineEnd;
    private int position;
    private int limit;
    private boolean afterCarriageReturn;
    private long number;
    private @Nullable Charset codePage;
    private boolean isMultiByte;

    /** A line passed {@link #MAX_LINE_BYTES}. */
    static final class LineTooLongException extends IOException {}

    LineScanner(InputStream in, Charset charset) {
        this.in = in;
        this.charset = charset;
        this.lineFeed = "\n".getBytes(charset);
        this.carriageReturn = "\r".getBytes(charset);
        this.width = lineFeed.length;
        this.lowByte = lineFeed[0] == 0 ? width - 1 : 0;
    }

    /** The number of the line that was last asked for. */
    long number() {
        return number;
    }

    @Nullable
    Line next() throws IOException {
        number++;
        lineStart = position;
        while (position + width <= limit || fill()) {
            int end = nextControl();
            if (end - lineStart > MAX_LINE_BYTES) {
                throw new LineTooLongException();
            }
            boolean feed = isAt(end, lineFeed);
            boolean completesPair = feed && afterCarriageReturn && end == position;
            afterCarriageReturn = isAt(end, carriageReturn);
            position = end + width;
            if (completesPair) {
                lineStart = position;
            } else if (feed || afterCarriageReturn) {
                return decode(end);
            }
        }
        position = limit;
        return lineStart < limit ? decode(limit) : null;
    }

    /** A guess from the bytes around the last line. */
    Optional<String> likelyCodePage() {
        return Encodings.likelyCodePage(buffer, 0, limit);
    }

    /** From now on, lines that are not in the scanner's encoding are read in this one, which keeps ASCII as it is. */
    void fallBackOn(Charset other) {
        codePage = other;
        isMultiByte = !other.canEncode() || other.newEncoder().maxBytesPerChar() > 1;
    }

    /** The last line once more. */
    Line again() {
        return decode(lineEnd);
    }

    /** The first unit that may end a line, or else the last one read. */
    private int nextControl() {
        int index = position;
        while (index + 2 * width <= limit && (buffer[index + lowByte] & 0xff) > '\r') {
            index += width;
        }
        return index;
    }

    private boolean isAt(int index, byte[] unit) {
        return buffer[index + lowByte] == unit[lowByte] && Arrays.equals(buffer, index, index + width, unit, 0, width);
    }

    private boolean fill() throws IOException {
        int kept = limit - lineStart;
        byte[] target = kept > buffer.length / 2 ? new byte[buffer.length * 2] : buffer;
        System.arraycopy(buffer, lineStart, target, 0, kept);
        buffer = target;
        position -= lineStart;
        lineStart = 0;
        limit = kept + in.readNBytes(buffer, kept, buffer.length - kept);
        return position + width <= limit;
    }

    private Line decode(int end) {
        lineEnd = end;
        // Text in a two-byte code page can pass for UTF-8 by chance, so such a code page is used for every line.
        Charset used = codePage != null && (isMultiByte || !decodesStrictly(end, charset)) ? codePage : charset;
        String text = new String(buffer, lineStart, end - lineStart, used);
        boolean legible = text.indexOf(REPLACEMENT) < 0 || decodesStrictly(end, used);
        // Files that were joined with cat have a mark at each seam.
        boolean marked = !text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK;
        return new Line(number, marked ? text.substring(1) : text, legible);
    }

    private boolean decodesStrictly(int end, Charset in) {
        try {
            in.newDecoder().decode(ByteBuffer.wrap(buffer, lineStart, end - lineStart));
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }
}
