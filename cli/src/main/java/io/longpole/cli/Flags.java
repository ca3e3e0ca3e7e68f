package io.longpole.cli;

import io.longpole.input.BadInputException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Faults in the values of flags. */
final class Flags {
    private Flags() {}

    /** Returns the value if it lies within the bounds. */
    static <N extends Number> N within(String flag, N value, double min, double max) {
        if (!(value.doubleValue() >= min && value.doubleValue() <= max)) {
            throw new BadInputException(flag + " must lie between " + plain(min) + " and " + plain(max));
        }
        return value;
    }

    static BadInputException unwritable(Path file, IOException e) {
        String cause = e instanceof FileSystemException fault ? fault.getReason() : e.getMessage();
        if (e instanceof NoSuchFileException) {
            cause = "its folder does not exist";
        } else if (e instanceof AccessDeniedException) {
            cause = "permission denied";
        }
        return new BadInputException("cannot write " + file + ": " + cause, e);
    }

    private static String plain(double bound) {
        return BigDecimal.valueOf(bound).stripTrailingZeros().toPlainString();
    }
}
