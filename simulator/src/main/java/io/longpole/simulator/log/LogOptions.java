package io.longpole.simulator.log;

import io.longpole.input.text.TimeColumn.DateOrder;
import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What a user has said about a log. Whatever is null is found from the log itself.
 *
 * @param queryField a column's name or number from 1, a JSON key with dots for nesting, or a URL parameter
 * @param timeField the same for the time, or {@link #NO_TIME}
 */
public record LogOptions(
        @Nullable LogFormat format,
        @Nullable Charset encoding,
        @Nullable String queryField,
        @Nullable String timeField,
        @Nullable DateOrder dateOrder,
        boolean foldCase) {
    /** Leaves everything to be found. */
    public static final LogOptions DETECT = new LogOptions(null, null, null, null, null, false);

    /** The time field that says to ignore times, and so keeps the requests in the file's order. */
    public static final String NO_TIME = "none";

    boolean ignoresTimes() {
        return NO_TIME.equals(timeField);
    }
}
