package io.longpole.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import io.longpole.cli.output.Progress;
import io.longpole.input.BadInputException;
import io.longpole.input.text.Line;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;

/** Writes the longest sheet of an Excel workbook as CSV, which the log reader then reads like any other. */
final class Workbook {
    /** What its parts may come to, unpacked. Its texts are held in memory. */
    private static final long MAX_UNPACKED_BYTES = 1L << 30;

    private static final Pattern NOT_A_DATE_FIELD = Pattern.compile("\"[^\"]*+\"|\\[[^]]*+]|\\\\.|General");
    private static final Pattern DATE_FIELD = Pattern.compile("[dmyhs]", Pattern.CASE_INSENSITIVE);

    private Workbook() {}

    static boolean isOne(Path file) {
        if (!Files.isRegularFile(file)) {
            return false;
        }
        try (var zip = new ZipFile(file.toFile())) {
            return zip.getEntry("xl/workbook.xml") != null;
        } catch (IOException e) {
            return false;
        }
    }

    static void writeAsCsv(Path file, Path csv, Progress progress) {
        requireBounded(file);
        try (var workbook = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true));
                CsvWriter out = CsvWriter.builder()
                        .quoteStrategy(QuoteStrategies.ALWAYS)
                        .build(csv, UTF_8)) {
            try (Stream<Row> rows = longestSheet(workbook, file, progress).openStream()) {
                long written = 0;
                for (Iterator<Row> each = rows.iterator(); each.hasNext(); written++) {
                    Row row = each.next();
                    // So that a message's line is the sheet's row.
                    for (; written + 1 < row.getRowNum(); written++) {
                        out.writeRecord("");
                    }
                    out.writeRecord(IntStream.range(0, Math.max(1, row.getCellCount()))
                            .mapToObj(column -> row.getOptionalCell(column)
                                    .map(Workbook::textOf)
                                    .orElse(""))
                            .toList());
                }
            }
        } catch (BadInputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new BadInputException(file + ": the workbook is damaged, or cannot be read; export it as CSV", e);
        }
    }

    private static Sheet longestSheet(ReadableWorkbook workbook, Path file, Progress progress) throws IOException {
        List<Sheet> sheets = workbook.getSheets().toList();
        Sheet longest = sheets.get(0);
        long most = 0;
        int filled = 0;
        for (Sheet sheet : sheets.size() > 1 ? sheets : List.<Sheet>of()) {
            try (Stream<Row> rows = sheet.openStream()) {
                long count = rows.filter(row -> row.getFirstNonEmptyCell().isPresent())
                        .count();
                filled += count > 0 ? 1 : 0;
                longest = count > most ? sheet : longest;
                most = Math.max(most, count);
            }
        }
        if (filled > 1) {
            progress.warn(
                    "%s: of its %d sheets, only the longest was read, %s", file, filled, Line.quote(longest.getName()));
        }
        return longest;
    }

    private static String textOf(Cell cell) {
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getText().replaceAll("\\R", " ");
        }
        if (!isDate(cell)) {
            return number.stripTrailingZeros().toPlainString();
        }
        LocalDateTime time = cell.asDate();
        return number.compareTo(BigDecimal.ONE) < 0
                ? time.toLocalTime().toString()
                : time.toLocalTime().equals(LocalTime.MIDNIGHT)
                        ? time.toLocalDate().toString()
                        : time.toString();
    }

    /** A date is a number of days, which only its format tells from any other. */
    private static boolean isDate(Cell cell) {
        int builtIn = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
        return (builtIn >= 14 && builtIn <= 22)
                || DATE_FIELD
                        .matcher(NOT_A_DATE_FIELD.matcher(format).replaceAll(""))
                        .find();
    }

    /** The sizes that a zip file states may be false, so its parts are unpacked and counted. */
    private static void requireBounded(Path file) {
        try (var zip = new ZipFile(file.toFile())) {
            long left = MAX_UNPACKED_BYTES;
            for (ZipEntry part : Collections.list(zip.entries())) {
                try (InputStream in = zip.getInputStream(part)) {
                    left -= in.skip(left + 1);
                }
                if (left < 0) {
                    throw new BadInputException(file + ": unpacks to more than the limit of 1 GB; export it as CSV");
                }
            }
        } catch (IOException e) {
            throw new BadInputException(file + ": the workbook is damaged", e);
        }
    }
}
