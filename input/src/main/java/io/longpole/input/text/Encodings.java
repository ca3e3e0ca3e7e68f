package io.longpole.input.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mozilla.universalchardet.UniversalDetector;

/** What a file's bytes tell of how it was saved. */
final class Encodings {
    private static final Map<String, String> FOREIGN_SIGNATURES = Map.of(
            "PK\3\4", "a zip archive or an Excel workbook; unpack it, or export it as CSV",
            "\320\317\21\340", "an old or encrypted Excel workbook; export it as CSV",
            "PAR1\25", "a Parquet file; export it as CSV or JSON Lines",
            "BZh91AY", "compressed with bzip2; unpack it first",
            "\3757zXZ", "compressed with xz; unpack it first",
            "(\265/\375", "compressed with zstd; unpack it first");

    private static final Pattern MARKUP = Pattern.compile(
            "\\uFEFF?\\s*+(?:<!--.{0,2000}?-->\\s*+)?<(?:!doctype html|\\?xml|(?:html|head|body)\\b.*<)",
            Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

    private Encodings() {}

    /** The encoding that the start of a file proves, by a byte-order mark or by the zero bytes of UTF-16. */
    static Optional<Charset> evident(byte[] head) {
        String start = new String(head, ISO_8859_1);
        if (start.startsWith("\357\273\277")) {
            return Optional.of(UTF_8);
        }
        if (start.startsWith("\377\376\0\0")) {
            return Optional.of(Charset.forName("UTF-32LE"));
        }
        if (start.startsWith("\0\0\376\377")) {
            return Optional.of(Charset.forName("UTF-32BE"));
        }
        if (start.startsWith("\377\376")) {
            return Optional.of(UTF_16LE);
        }
        if (start.startsWith("\376\377")) {
            return Optional.of(UTF_16BE);
        }
        int little = asciiUnits(head, 0);
        int big = asciiUnits(head, 1);
        // Even Chinese text has its line ends, so some share of the units is always ASCII.
        boolean wide = Math.max(little, big) > Math.max(1, head.length / 100);
        return wide ? Optional.of(little > big ? UTF_16LE : UTF_16BE) : Optional.empty();
    }

    /** What a file is, if it is no text, and what to do about it. */
    static Optional<String> foreignKind(byte[] head, Charset charset) {
        String start = new String(head, ISO_8859_1);
        if (start.startsWith("ustar", 257)) {
            return Optional.of("a tar archive; unpack it first");
        }
        if (MARKUP.matcher(new String(head, charset)).lookingAt()) {
            return Optional.of(
                    "a web page or an XML document; a download may have given a sign-in page in place of the file");
        }
        long controls = new String(head, charset)
                .chars()
                .filter(c -> c < ' ' && !Character.isWhitespace(c))
                .count();
        return FOREIGN_SIGNATURES.entrySet().stream()
                .filter(signature -> start.startsWith(signature.getKey()))
                .map(Map.Entry::getValue)
                .findAny()
                .or(() -> controls > 1 + head.length / 20 ? Optional.of("not a text file") : Optional.empty());
    }

    /** The likeliest code page of bytes that are not valid UTF-8; none if they are UTF-8 with a few stray bytes. */
    static Optional<String> likelyCodePage(byte[] bytes, int from, int to) {
        String decoded = new String(bytes, from, to - from, UTF_8);
        long bad = decoded.chars().filter(c -> c == LineScanner.REPLACEMENT).count();
        if (decoded.chars().filter(c -> c >= 0x80).count() > 3 * bad) {
            return Optional.empty();
        }

        long high = IntStream.range(from, to).filter(i -> bytes[i] < 0).count();
        long paired = IntStream.range(from + 1, to)
                .filter(i -> bytes[i] < 0 && bytes[i - 1] < 0)
                .count();
        // Accents stand alone among ASCII letters; on so few bytes the detector often sees another script.
        if (paired * 4 < high) {
            return Optional.of("windows-1252");
        }
        var detector = new UniversalDetector();
        detector.handleData(bytes, from, to - from);
        detector.dataEnd();
        String detected = Objects.requireNonNullElse(detector.getDetectedCharset(), "UTF-8");
        boolean unsure = detected.equals("UTF-8") || detected.equals("WINDOWS-1252");
        return Optional.of(unsure ? "gb18030" : detected.toLowerCase(Locale.ROOT));
    }

    private static int asciiUnits(byte[] head, int lowByte) {
        int units = 0;
        for (int i = 0; i + 1 < head.length; i += 2) {
            if (head[i + lowByte] >= '\t' && head[i + 1 - lowByte] == 0) {
                units++;
            }
        }
        return units;
    }
}
