package io.longpole.input.text;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.BadInputException;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a user's file. It may be gzipped, may have a byte-order mark and any line ends, and may be in UTF-8 or
 * UTF-16, or in a code page. The path {@code -} is standard input.
 *
 * <p>Every fault is a {@link BadInputException} that names the file and, where there is one, the line.
 */
public final class TextFile implements AutoCloseable {
    private static final int HEAD_BYTES = 4096;
    private static final int MAX_PEEKED_CHARS = 4 * LineScanner.MAX_LINE_BYTES;

    private final String name;
    private final InputStream in;
    private final Charset charset;
    private final LineScanner scanner;
    private final Deque<Line> peeked = new ArrayDeque<>();
    private OnBadBytes onBadBytes;
    private Optional<Charset> guessed = Optional.empty();
    private @Nullable String adviceOnBadBytes;

    private enum OnBadBytes {
        ASK_FOR_UTF_8,
        ASK_FOR_FLAG,
        MARK_LINE
    }

    private TextFile(String name, InputStream raw, Charset expected, OnBadBytes onBadBytes) throws IOException {
        var stream = new PushbackInputStream(unzipped(raw), HEAD_BYTES);
        byte[] head = stream.readNBytes(HEAD_BYTES);
        stream.unread(head);
        this.name = name;
        this.in = stream;
        this.charset = Encodings.evident(head).orElse(expected.equals(UTF_16) ? UTF_16LE : expected);
        this.onBadBytes = onBadBytes;
        this.scanner = new LineScanner(stream, charset);
        Encodings.foreignKind(head, charset).ifPresent(kind -> {
            throw new BadInputException(name + " is " + kind);
        });
    }

    /** Opens a file that must be in UTF-8 or UTF-16. */
    public static TextFile open(Path file) {
        return open(nameOf(file), streamOf(file), UTF_8, OnBadBytes.ASK_FOR_UTF_8);
    }

    /**
     * Opens a file whose user has the flag {@code --encoding}. Without it, a file that is not Unicode is read in its {@linkplain #guessedCodePage likely code page}, and
     * a stray byte in one that is Unicode is a fault. With it, a line that does not fit is merely not {@linkplain Line#legible() legible}.
     * A byte-order mark outranks the flag.
     */
    public static TextFile open(Path file, @Nullable Charset encoding) {
        return open(nameOf(file), streamOf(file), encoding);
    }

    /** As {@link #open(Path, Charset)}, for a stream, which it will close. */
    public static TextFile open(String name, InputStream in, @Nullable Charset encoding) {
        return encoding == null
                ? open(name, in, UTF_8, OnBadBytes.ASK_FOR_FLAG)
                : open(name, in, encoding, OnBadBytes.MARK_LINE);
    }

    private static TextFile open(String name, InputStream in, Charset expected, OnBadBytes onBadBytes) {
        try {
            return new TextFile(name, in, expected, onBadBytes);
        } catch (IOException e) {
            close(in);
            throw unreadable(name, e);
        } catch (BadInputException e) {
            close(in);
            throw e;
        }
    }

    /** Reads the whole of a small file, ending every line with LF. The limit is on the text as UTF-8. */
    public static String readString(Path file, int maxBytes) {
        try (TextFile lines = open(file)) {
            var text = new StringBuilder();
            long bytes = 0;
            for (Line line = lines.next(); line != null; line = lines.next()) {
                bytes += line.text().getBytes(UTF_8).length + 1;
                if (bytes > maxBytes) {
                    throw lines.fault("larger than the limit of " + maxBytes + " bytes");
                }
                text.append(line.text()).append('\n');
            }
            return text.toString();
        }
    }

    /** What messages call the file. */
    public String name() {
        return name;
    }

    public Charset charset() {
        return guessed.orElse(charset);
    }

    /** Present once a line has been met that is not UTF-8, and the file is read in this code page instead. */
    public Optional<Charset> guessedCodePage() {
        return guessed;
    }

    /** The next line, or null at the end. */
    public @Nullable Line next() {
        Line line = peeked.isEmpty() ? scan() : peeked.remove();
        if (line == null || line.legible() || onBadBytes == OnBadBytes.MARK_LINE) {
            return line;
        }
        throw fault(line.number(), "not " + charset + "; " + adviceOnBadBytes);
    }

    /** Declares that the encoding is certain, so a line that does not fit it is damaged and no fault of the file. */
    public void trustEncoding() {
        onBadBytes = OnBadBytes.MARK_LINE;
        guessed = Optional.empty();
        scanner.fallBackOn(charset);
    }

    /** Up to {@code count} of the lines to come, which stay to be read; fewer if they are very long. */
    public List<Line> peek(int count) {
        long chars = 0;
        while (peeked.size() < count && chars < MAX_PEEKED_CHARS) {
            Line line = scan();
            if (line == null) {
                break;
            }
            peeked.add(line);
            chars += line.text().length();
        }
        return peeked.stream().limit(count).toList();
    }

    /** A fault of the whole file, for the caller to throw. */
    public BadInputException fault(String cause) {
        return new BadInputException(name + ": " + cause);
    }

    /** A fault of one line, for the caller to throw. */
    public BadInputException fault(long line, String cause) {
        return new BadInputException(name + ", line " + line + ": " + cause);
    }

    @Override
    public void close() {
        close(in);
    }

    private static void close(InputStream in) {
        try {
            in.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private @Nullable Line scan() {
        Line line;
        try {
            line = scanner.next();
        } catch (LineScanner.LineTooLongException e) {
            throw fault(scanner.number(), "longer than the limit of 1 MB a line");
        } catch (IOException e) {
            throw unreadable(name, e);
        }
        if (line != null && !line.legible() && onBadBytes == OnBadBytes.ASK_FOR_FLAG && charset.equals(UTF_8)) {
            guessed = scanner.likelyCodePage().filter(Charset::isSupported).map(Charset::forName);
            if (guessed.isPresent()) {
                scanner.fallBackOn(guessed.get());
                onBadBytes = OnBadBytes.MARK_LINE;
                return scanner.again();
            }
        }
        if (line != null && !line.legible() && adviceOnBadBytes == null) {
            // Now, since the bytes are gone by the time a peeked line is read.
            adviceOnBadBytes = advise();
        }
        return line;
    }

    private String advise() {
        if (onBadBytes == OnBadBytes.ASK_FOR_UTF_8) {
            return "save it as UTF-8";
        }
        return "name its code page with --encoding, or pass --encoding " + charset + " to skip such lines";
    }

    private static String nameOf(Path file) {
        return isStandardInput(file) ? "standard input" : file.toString();
    }

    private static boolean isStandardInput(Path file) {
        return file.toString().equals("-");
    }

    private static InputStream streamOf(Path file) {
        if (Files.isDirectory(file)) {
            throw new BadInputException(file + " is a folder, not a file");
        }
        try {
            return isStandardInput(file) ? System.in : Files.newInputStream(file);
        } catch (IOException e) {
            throw unreadable(file.toString(), e);
        }
    }

    private static InputStream unzipped(InputStream raw) throws IOException {
        var in = new PushbackInputStream(raw, 2);
        byte[] magic = in.readNBytes(2);
        in.unread(magic);
        if (magic.length < 2 || magic[0] != 0x1f || magic[1] != (byte) 0x8b) {
            return in;
        }
        // GZIPInputStream looks for a further member only if bytes are available, and a pipe may be empty just then.
        var neverEmpty = new FilterInputStream(in) {
            @Override
            public int available() {
                return 1;
            }
        };
        return new GZIPInputStream(neverEmpty, 1 << 16);
    }

    private static BadInputException unreadable(String name, IOException e) {
        String cause;
        if (e instanceof NoSuchFileException) {
            cause = "no such file";
        } else if (e instanceof AccessDeniedException) {
            cause = "permission denied";
        } else if (e instanceof EOFException || e instanceof ZipException) {
            cause = "the gzip data is damaged or cut short";
        } else {
            cause = "cannot be read: " + e.getMessage();
        }
        return new BadInputException(name + ": " + cause, e);
    }
}
