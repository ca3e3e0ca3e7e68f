package io.longpole.input.text;

import java.util.regex.Pattern;

/** Keeps a spreadsheet from running a cell's text as a formula. */
public final class CsvCell {
    /** Spreadsheets skip blanks before a formula, and some take the full-width signs for the plain ones. */
    private static final Pattern FORMULA = Pattern.compile("[\\p{Z}\\p{C}]*+[-=+@－＝＋＠]");

    private CsvCell() {}

    /** An apostrophe marks a cell as text. */
    public static String asText(String cell) {
        return FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell;
    }
}
