package io.longpole.cli;

import static io.longpole.cli.output.TextTable.count;
import static io.longpole.cli.output.TextTable.percent;

import io.longpole.cli.output.Format;
import io.longpole.cli.output.TextTable;
import io.longpole.simulator.log.Provenance;
import io.longpole.simulator.log.Provenance.SkippedRow;
import io.longpole.simulator.log.QueryLog;
import io.longpole.simulator.log.Reuse;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The result of {@code inspect}. */
record Inspection(
        String format,
        String encoding,
        String fields,
        int requests,
        int distinctQueries,
        long skippedRows,
        @Nullable String firstSkipped,
        long foldedRows,
        boolean reordered,
        @Nullable String firstTime,
        @Nullable String lastTime,
        double repeatRate,
        int queriesAskedOnce,
        List<String> resources,
        List<Reuse.AtSize> lru,
        List<AtTtl> ttl,
        List<Reuse.Popular> topQueries)
        implements Format.Result {

    private static final int TOP_QUERIES = 5;

    record AtTtl(String ttl, double hitRate) {}

    static Inspection of(QueryLog log) {
        Provenance source = log.provenance();
        var reuse = new Reuse(log);
        return new Inspection(
                source.format().toString(),
                source.encoding().name(),
                source.fields(),
                log.size(),
                log.distinctQueries(),
                source.skippedRows(),
                source.firstSkipped().map(SkippedRow::toString).orElse(null),
                source.foldedRows(),
                source.reordered(),
                timeOf(log, 0),
                timeOf(log, log.size() - 1),
                reuse.repeatRate(),
                reuse.queriesAskedOnce(),
                log.resources(),
                reuse.lruCurve(),
                log.hasTimes() ? ttlCurve(reuse) : List.of(),
                reuse.mostPopular(TOP_QUERIES));
    }

    @Override
    public String toTable() {
        var facts = new TextTable()
                .row("Format", format + " (" + fields + ")")
                .row("Encoding", encoding)
                .row("Requests", count(requests))
                .row("Distinct queries", count(distinctQueries) + " (" + count(queriesAskedOnce) + " asked only once)")
                .row("Skipped rows", count(skippedRows) + (firstSkipped == null ? "" : ", from " + firstSkipped));
        if (foldedRows > 0) {
            facts.row("Rows that are no new search", count(foldedRows));
        }
        facts.row("Times", firstTime == null ? "none" : firstTime + " to " + lastTime + (reordered ? ", sorted" : ""));
        if (!resources.isEmpty()) {
            facts.row("Recorded resources", String.join(", ", resources));
        }

        var caches = new TextTable("Cache", "Hit rate");
        lru.forEach(point -> caches.row("LRU, " + count(point.size()) + " queries", percent(point.hitRate())));
        ttl.forEach(point -> caches.row("Unbounded, TTL " + point.ttl(), percent(point.hitRate())));
        caches.row("Unbounded (the most possible)", percent(repeatRate));

        var top = new TextTable("Requests", "Most popular queries");
        topQueries.forEach(popular -> top.row(count(popular.requests()), popular.query()));
        return facts + "\n" + caches + "\n" + top;
    }

    private static List<AtTtl> ttlCurve(Reuse reuse) {
        return List.of(
                new AtTtl("1m", reuse.hitRateWithTtl(Duration.ofMinutes(1))),
                new AtTtl("1h", reuse.hitRateWithTtl(Duration.ofHours(1))),
                new AtTtl("24h", reuse.hitRateWithTtl(Duration.ofHours(24))));
    }

    private static @Nullable String timeOf(QueryLog log, int request) {
        return log.hasTimes() ? Instant.ofEpochMilli(log.timeMillis(request)).toString() : null;
    }
}
