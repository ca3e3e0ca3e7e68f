package io.longpole.cli.output;

import com.google.errorprone.annotations.FormatMethod;
import java.io.Console;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;

/**
 * Tells a waiting user how the work goes. On a terminal it rewrites one line; elsewhere it adds a line now and then.
 * Work that ends quickly prints nothing. Thread-safe.
 */
public final class Progress implements AutoCloseable {
    private final PrintWriter err;
    private final boolean terminal = isTerminal();
    private final Duration interval = terminal ? Duration.ofMillis(250) : Duration.ofSeconds(2);
    private long lastShownNanos = System.nanoTime();
    private int shownLength;

    public Progress(PrintWriter err) {
        this.err = err;
    }

    @FormatMethod
    public synchronized void update(String format, Object... arguments) {
        if (System.nanoTime() - lastShownNanos < interval.toNanos()) {
            return;
        }
        lastShownNanos = System.nanoTime();
        String text = String.format(Locale.ROOT, format, arguments);
        erase();
        shownLength = terminal ? text.length() : 0;
        err.print(terminal ? text : text + System.lineSeparator());
        err.flush();
    }

    @FormatMethod
    public synchronized void warn(String format, Object... arguments) {
        erase();
        err.println("warning: " + TextTable.printable(String.format(Locale.ROOT, format, arguments)));
    }

    /** Clears the line, so that results start on a clean one. */
    @Override
    public synchronized void close() {
        erase();
        err.flush();
    }

    /** Java 22 to 24 have a console even in a pipe, and a new method that tells. */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isTerminal() {
        Console console = System.console();
        try {
            return console != null
                    && Boolean.TRUE.equals(Console.class.getMethod("isTerminal").invoke(console));
        } catch (ReflectiveOperationException beforeJava22) {
            return true;
        }
    }

    private void erase() {
        if (shownLength > 0) {
            err.print("\r" + " ".repeat(shownLength) + "\r");
            shownLength = 0;
        }
    }
}
