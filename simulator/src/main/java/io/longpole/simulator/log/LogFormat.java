package io.longpole.simulator.log;

import java.util.Locale;

/** The layouts of a log. */
public enum LogFormat {
    /** One query a line. */
    LINES,
    /** Cells between commas, semicolons or bars. */
    CSV,
    TSV,
    /** One JSON object a line. */
    JSONL,
    /** The common and combined formats of nginx and Apache. */
    ACCESS,
    /** User, query, time, rank and URL, with a row for each click. */
    AOL,
    /** {@code 2006-03-01_00:01:08 query}, as in Bakkal's thesis. */
    THESIS,
    /** User, YYMMDDhhmmss and query. */
    EXCITE,
    /** Time, user, [query], rank and URL. */
    SOGOU,
    /** The broker's request log, which holds each resource's latency and size. */
    LONGPOLE,
    /** Solr's own log, with a line for each request among its other messages. */
    SOLR;

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
