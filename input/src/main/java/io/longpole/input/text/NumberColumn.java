package io.longpole.input.text;

import java.text.Normalizer;
import java.util.List;
import java.util.regex.Pattern;

/** Reads numbers as any locale writes them. One cell cannot tell what {@code 1,234} is, but its column often can. */
public final class NumberColumn {
    private static final double LARGEST = 1e12;
    private static final Pattern WITH_POINT = spelling("\\.", ",");
    private static final Pattern WITH_COMMA = spelling(",", "\\.");

    private final TextFile file;
    private final boolean pointSeen;
    private final boolean commaSeen;

    /** Learns the decimal mark from the cells that can be read in only one way. */
    public NumberColumn(TextFile file, List<String> cells) {
        this.file = file;
        this.pointSeen =
                cells.stream().map(NumberColumn::bare).anyMatch(cell -> fitsOnly(cell, WITH_POINT, WITH_COMMA));
        this.commaSeen =
                cells.stream().map(NumberColumn::bare).anyMatch(cell -> fitsOnly(cell, WITH_COMMA, WITH_POINT));
    }

    public static boolean isNumber(String cell) {
        String bare = bare(cell);
        return WITH_POINT.matcher(bare).matches() || WITH_COMMA.matcher(bare).matches();
    }

    /** The value of a cell; a fault of its line if it is no number of 0 or more, or could be either of two. */
    public double parseNonNegative(Line line, String cell) {
        if (!isNumber(cell)) {
            throw file.fault(line.number(), Line.quote(cell) + " is not a number");
        }
        String bare = bare(cell);
        boolean fitsComma = WITH_COMMA.matcher(bare).matches();
        boolean fitsBoth = fitsComma && WITH_POINT.matcher(bare).matches();
        if (fitsBoth && bare.contains(",") && pointSeen == commaSeen) {
            throw file.fault(
                    line.number(),
                    "the comma in " + Line.quote(cell) + " could mark decimals or thousands; write "
                            + bare.replace(',', '.') + " or " + bare.replace(",", ""));
        }
        boolean decimalComma = fitsBoth ? commaSeen && !pointSeen : fitsComma;
        double value =
                Double.parseDouble(decimalComma ? bare.replace(".", "").replace(',', '.') : bare.replace(",", ""));
        if (value < 0 || value > LARGEST) {
            throw file.fault(line.number(), Line.quote(cell) + (value < 0 ? " is negative" : " is too large"));
        }
        return value;
    }

    private static boolean fitsOnly(String cell, Pattern fitting, Pattern other) {
        return fitting.matcher(cell).matches() && !other.matcher(cell).matches();
    }

    /** Drops currency signs and the spaces and apostrophes between thousands, and makes digits and minus ASCII. */
    private static String bare(String cell) {
        if (cell.chars().allMatch(c -> c > '\'' && c < 0x80)) {
            return cell;
        }
        return Normalizer.normalize(cell, Normalizer.Form.NFKC)
                .replaceAll("\\p{Sc}", "")
                .strip()
                .replace('−', '-')
                .replaceAll("(?<=\\d)[ '’](?=\\d{3}(?!\\d))", "");
    }

    private static Pattern spelling(String mark, String group) {
        String whole = "(?:\\d+|[1-9]\\d{0,2}(?:" + group + "\\d{3}){1,5})";
        return Pattern.compile("[-+]?(?:" + whole + "(?:" + mark + "\\d*)?|" + mark + "\\d+)(?:[eE][-+]?\\d+)?");
    }
}
