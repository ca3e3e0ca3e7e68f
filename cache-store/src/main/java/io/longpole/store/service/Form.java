package io.longpole.store.service;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.BadInputException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The parameters of a request. Unlike the framework's reader, it keeps a semicolon as text, and refuses bytes that are
 * not UTF-8 where that one would search for something else.
 */
public final class Form {
    /** Still encoded, one byte to a character: a parameter that nobody asks for cannot fail a request. */
    private final List<String> pairs;

    private Form(List<String> pairs) {
        this.pairs = pairs;
    }

    public static Form of(@Nullable String queryString) {
        return new Form(queryString == null ? List.of() : List.of(queryString.split("&", -1)));
    }

    /** Adds a form body, whose values win. */
    public Form and(byte[] body) {
        var all = new ArrayList<>(of(new String(body, ISO_8859_1)).pairs);
        all.addAll(pairs);
        return new Form(all);
    }

    /** The first value of a parameter, which may be empty. */
    public Optional<String> get(String name) {
        for (String pair : pairs) {
            if (isNamed(pair, name)) {
                return Optional.of(valueOf(pair, name));
            }
        }
        return Optional.empty();
    }

    /** Every value of a parameter, as a group of check boxes sends them. */
    public List<String> all(String name) {
        var values = new ArrayList<String>();
        for (String pair : pairs) {
            if (isNamed(pair, name)) {
                values.add(valueOf(pair, name));
            }
        }
        return values;
    }

    /** The names as they were sent, repeats included. */
    public List<String> names() {
        return pairs.stream().filter(pair -> !pair.isEmpty()).map(Form::nameOf).toList();
    }

    private static String nameOf(String pair) {
        int equals = pair.indexOf('=');
        return equals < 0 ? pair : pair.substring(0, equals);
    }

    private static boolean isNamed(String pair, String name) {
        return pair.startsWith(name) && (pair.length() == name.length() || pair.charAt(name.length()) == '=');
    }

    private static String valueOf(String pair, String name) {
        String value = pair.substring(Math.min(pair.length(), name.length() + 1));
        for (int i = 0; i < value.length(); i++) {
            if (value.charAt(i) == '%' || value.charAt(i) > 0x7f) {
                return decode(name, value);
            }
        }
        return value.replace('+', ' ');
    }

    private static String decode(String name, String value) {
        try {
            byte[] bytes = URLDecoder.decode(value, ISO_8859_1).getBytes(ISO_8859_1);
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (IllegalArgumentException | CharacterCodingException e) {
            throw new BadInputException(name + " must be percent-encoded UTF-8", e);
        }
    }
}
