package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.engine.upstream.CallException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.Optional;

/** Finds a reply's charset. Labels are often wrong, while other charsets' text is hardly ever valid UTF-8. */
final class Charsets {
    private static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final int ESCAPE = 0x1b;

    private Charsets() {}

    /** A byte order mark wins, then valid UTF-8, then the label. */
    static Charset of(byte[] content, Optional<String> label) {
        String start = new String(content, 0, Math.min(content.length, 4), ISO_8859_1);
        if (start.startsWith("\u00fe\u00ff") || start.startsWith("\u00ff\u00fe")) {
            return UTF_16;
        }
        if (start.startsWith("\u00ef\u00bb\u00bf")
                || label.isEmpty()
                || label.get().matches("(?i)utf-?8.*")) {
            return UTF_8;
        }
        // Text in UTF-16 or ISO-2022 can be valid UTF-8 too, but has these bytes.
        boolean mayPassForUtf8 = start.indexOf(0) >= 0 || (label.get().contains("2022") && has(content, ESCAPE));
        if (!mayPassForUtf8 && isUtf8(content)) {
            return UTF_8;
        }
        try {
            Charset named = Charset.forName(label.get());
            // As browsers do, since text with these labels usually has the curly quotes of Windows.
            return named.equals(ISO_8859_1) || named.equals(US_ASCII) ? WINDOWS_1252 : named;
        } catch (IllegalArgumentException e) {
            throw new CallException("the reply has an unknown charset");
        }
    }

    private static boolean has(byte[] content, int wanted) {
        for (byte octet : content) {
            if (octet == wanted) {
                return true;
            }
        }
        return false;
    }

    private static boolean isUtf8(byte[] content) {
        CharsetDecoder decoder = UTF_8.newDecoder();
        ByteBuffer bytes = ByteBuffer.wrap(content);
        CharBuffer discarded = CharBuffer.allocate(4_096);
        CoderResult result;
        do {
            result = decoder.decode(bytes, discarded.clear(), true);
        } while (result.isOverflow());
        return !result.isError();
    }
}
