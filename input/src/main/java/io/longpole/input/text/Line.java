package io.longpole.input.text;

/**
 * A line of a file, without its line end.
 *
 * @param number counted from 1
 * @param legible false if some of its bytes mean nothing in the file's encoding, and were replaced
 */
public record Line(long number, String text, boolean legible) {
    private static final int EXCERPT_LENGTH = 60;

    /** Quotes a piece of a file for a message: short, on one line, and harmless to a terminal. */
    public static String quote(String text) {
        boolean cut = text.codePointCount(0, text.length()) > EXCERPT_LENGTH;
        String start = cut ? text.substring(0, text.offsetByCodePoints(0, EXCERPT_LENGTH)) + "..." : text;
        return '"' + start.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ") + '"';
    }
}
