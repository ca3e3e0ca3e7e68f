package io.longpole.input.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What separates the cells of a table, in the order in which it is believed when several fit. */
public enum Delimiter {
    TAB('\t'),
    SEMICOLON(';'),
    PIPE('|'),
    COMMA(','),
    /** A table of one column. */
    NONE('\0');

    private final char character;

    Delimiter(char character) {
        this.character = character;
    }

    char character() {
        return character;
    }

    /** Cuts at every delimiter, taking quotes as ordinary text. */
    List<String> split(String text) {
        List<String> cells = new ArrayList<>();
        int start = 0;
        for (int end; this != NONE && (end = text.indexOf(character, start)) >= 0; start = end + 1) {
            cells.add(text.substring(start, end).strip());
        }
        cells.add(text.substring(start).strip());
        return cells;
    }

    /** The text from a column onwards, for a last cell whose own delimiters were not quoted. */
    public String tail(String text, int column) {
        int start = 0;
        for (int i = 0; i < column; i++) {
            start = text.indexOf(character, start) + 1;
        }
        return text.substring(start);
    }

    /** Reads one record of RFC 4180, or nothing if the text is not exactly one. */
    Optional<List<String>> unquote(String text) {
        if (text.chars().filter(c -> c == '"').count() % 2 != 0) {
            return Optional.empty();
        }
        try {
            List<CsvRecord> records = CsvReader.builder()
                    .fieldSeparator(character)
                    .trimWhitespacesAroundQuotes(text.contains(character + " \"") || text.endsWith("\" "))
                    .ofCsvRecord(text)
                    .stream()
                    .toList();
            return records.size() == 1
                    ? Optional.of(records.get(0).getFields().stream()
                            .map(String::strip)
                            .toList())
                    : Optional.empty();
        } catch (CsvParseException e) {
            return Optional.empty();
        }
    }
}
