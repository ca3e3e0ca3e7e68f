package io.longpole.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of a request, read as the WHATWG URL standard has it: a semicolon is text, and so is a {@code %} that
 * starts no escape. Unlike the standard, it refuses a value that is not UTF-8, which would be a search for something else.
 */
public final class Form {
    private static final int MAX_PARAMETERS = 2_000;

    /** The values are still encoded, one byte to a character: a parameter that nobody asks for cannot fail a request. */
    private final Map<String, List<String>> encoded = new LinkedHashMap<>();

    private final String text;

    private Form(String text) {
        this.text = text;
        String[] pairs = text.split("&", MAX_PARAMETERS + 1);
        if (pairs.length > MAX_PARAMETERS) {
            throw new BadInputException("a request takes at most 2,000 parameters");
        }
        for (String pair : pairs) {
            if (!pair.isEmpty()) {
                int equals = pair.indexOf('=');
                encoded.computeIfAbsent(
                                nameOf(equals < 0 ? pair : pair.substring(0, equals)), first -> new ArrayList<>(1))
                        .add(equals < 0 ? "" : pair.substring(equals + 1));
            }
        }
    }

    /** Throws {@link BadInputException} if there are too many parameters. */
    public static Form of(@Nullable String queryString) {
        return new Form(queryString == null ? "" : queryString);
    }

    /** Adds a form body, whose values win. */
    public Form and(byte[] body) {
        return new Form(new String(body, ISO_8859_1) + (body.length == 0 || text.isEmpty() ? "" : "&") + text);
    }

    /** The first value of a parameter, which may be empty. */
    public Optional<String> get(String name) {
        List<String> values = encoded.get(name);
        return values == null ? Optional.empty() : Optional.of(valueOf(name, values.get(0)));
    }

    /** The first value of a parameter of which something is left once it is cleaned. Later ones are not read. */
    public Optional<String> firstNonEmpty(String name, UnaryOperator<String> cleaner) {
        for (String value : encoded.getOrDefault(name, List.of())) {
            String clean = cleaner.apply(valueOf(name, value));
            if (!clean.isEmpty()) {
                return Optional.of(clean);
            }
        }
        return Optional.empty();
    }

    /** Every value of a parameter, as a group of check boxes sends them. */
    public List<String> all(String name) {
        var values = new ArrayList<String>();
        for (String value : encoded.getOrDefault(name, List.of())) {
            values.add(valueOf(name, value));
        }
        return values;
    }

    public boolean hasAny(Predicate<String> name) {
        for (String sent : encoded.keySet()) {
            if (name.test(sent)) {
                return true;
            }
        }
        return false;
    }

    /** Each name as often as it was sent. */
    public List<String> names() {
        var names = new ArrayList<String>();
        encoded.forEach((name, values) -> values.forEach(value -> names.add(name)));
        return names;
    }

    private static String nameOf(String name) {
        return isPlain(name) ? name.replace('+', ' ') : new String(unescape(name), UTF_8);
    }

    private static String valueOf(String name, String value) {
        if (isPlain(value)) {
            return value.replace('+', ' ');
        }
        byte[] bytes = unescape(value);
        String decoded = new String(bytes, UTF_8);
        // A replacement character is a fault unless the client sent it.
        if (decoded.indexOf('\uFFFD') >= 0 && !Arrays.equals(decoded.getBytes(UTF_8), bytes)) {
            throw new BadInputException(name + " must be percent-encoded UTF-8, with %25 for a percent sign");
        }
        return decoded;
    }

    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) == '%' || text.charAt(i) > 0x7f) {
                return false;
            }
        }
        return true;
    }

    /** The JDK's decoder refuses most stray percent signs, and reads {@code %+d} as the signed number 13. */
    private static byte[] unescape(String text) {
        byte[] bytes = text.getBytes(ISO_8859_1);
        int length = 0;
        int next = 0;
        while (next < bytes.length) {
            byte octet = bytes[next++];
            if (octet == '+') {
                octet = ' ';
            } else if (octet == '%'
                    && next + 1 < bytes.length
                    && HexFormat.isHexDigit(bytes[next])
                    && HexFormat.isHexDigit(bytes[next + 1])) {
                octet = (byte) (HexFormat.fromHexDigit(bytes[next]) << 4 | HexFormat.fromHexDigit(bytes[next + 1]));
                next += 2;
            }
            bytes[length++] = octet;
        }
        return Arrays.copyOf(bytes, length);
    }
}
