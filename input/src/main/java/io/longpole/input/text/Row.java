package io.longpole.input.text;

import java.util.List;

/** A row of a {@link Table}: the line where it starts, and its cells without their quotes and outer spaces. */
public record Row(Line line, List<String> cells) {
    /** The cell of a column counted from 0, or the empty string if the row ends before it. */
    public String cell(int column) {
        return column < cells.size() ? cells.get(column) : "";
    }

    /** How many cells have content. */
    public int filled() {
        int filled = 0;
        for (String cell : cells) {
            filled += cell.isEmpty() ? 0 : 1;
        }
        return filled;
    }
}
