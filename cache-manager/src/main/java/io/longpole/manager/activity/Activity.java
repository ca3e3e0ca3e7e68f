package io.longpole.manager.activity;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import io.longpole.manager.shadow.Spending;
import io.vertx.core.buffer.Buffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The whole cache's recent past. Rates and shares are percentages, and null where there is nothing to divide by.
 *
 * @param lagSeconds how long the oldest event has waited for a manager
 * @param history the intervals that have ended, oldest first
 */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
public record Activity(long intervalSeconds, double lagSeconds, List<Point> history, List<Resource> resources) {
    /** How long a shard's manager may take to write the note of an interval that has ended. */
    private static final long GRACE_MILLIS = 1_000;

    /** One interval, which starts at the time. */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Point(
            String time,
            long requests,
            @Nullable Double hitRate,
            @Nullable Double fullHitRate,
            double waitedSeconds,
            double savedSeconds,
            long evicted,
            long expired,
            @Nullable Double fill) {}

    /**
     * One resource.
     *
     * @param waitShare the share of all waiting in which it was the long pole
     * @param uniqueShare the share of the first ten results that it alone supplied, in the searches that asked it
     */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    public record Resource(
            String name,
            Health health,
            @Nullable Double medianMs,
            @Nullable Double p95Ms,
            @Nullable Double hitRate,
            @Nullable Double failureRate,
            @Nullable Double waitShare,
            @Nullable Double uniqueShare,
            long entries,
            long bytes) {}

    /** The resources that are suspended for everyone now, and those that have a {@code rate-limit}. */
    public record Restrictions(Set<String> suspended, Set<String> rateLimited) {}

    /** Adds up the shards' notes of their {@link History}. */
    public static Activity of(
            List<Buffer> histories,
            ResourceStatsTable resourceStats,
            Restrictions restrictions,
            Duration lag,
            long nowMillis) {
        return new Activity(
                History.INTERVAL.toSeconds(),
                lag.toMillis() / 1e3,
                points(histories, nowMillis),
                resources(resourceStats.byResource(), restrictions, nowMillis));
    }

    private static List<Point> points(List<Buffer> notes, long nowMillis) {
        List<History> shards =
                notes.stream().map(Optional::of).map(History::from).toList();
        long end = History.intervalAt(nowMillis - GRACE_MILLIS);
        return LongStream.range(end - History.INTERVALS, end)
                .mapToObj(interval -> shards.stream()
                        .flatMap(shard -> shard.at(interval).stream())
                        .reduce(IntervalStats::beside)
                        .map(stats -> point(interval, stats)))
                .flatMap(Optional::stream)
                .toList();
    }

    private static Point point(long interval, IntervalStats stats) {
        Spending all = stats.traffic().uncached();
        Spending saved = stats.traffic().saved();
        return new Point(
                Instant.EPOCH.plus(History.INTERVAL.multipliedBy(interval)).toString(),
                Math.round(all.requests()),
                percent(saved.calls(), all.calls()),
                percent(saved.requests(), all.requests()),
                rounded(stats.traffic().live().waitMillis() / 1e3),
                rounded(saved.waitMillis() / 1e3),
                Math.round(stats.evicted()),
                Math.round(stats.expired()),
                percent(stats.used(), stats.capacity()));
    }

    private static List<Resource> resources(
            Map<String, ResourceStats> resourceStats, Restrictions restrictions, long nowMillis) {
        double waited = resourceStats.values().stream()
                .mapToDouble(stats -> stats.longPoleMillis)
                .sum();
        var resources = new ArrayList<Resource>();
        resourceStats.forEach((name, stats) -> resources.add(new Resource(
                name,
                restrictions.suspended().contains(name)
                        ? Health.SUSPENDED
                        : stats.health(restrictions.rateLimited().contains(name), nowMillis),
                stats.latencies.quantileMillis(0.5).map(Activity::rounded).orElse(null),
                stats.latencies.quantileMillis(0.95).map(Activity::rounded).orElse(null),
                percent(stats.hits, stats.lookups),
                percent(stats.failures, stats.calls),
                percent(stats.longPoleMillis, waited),
                percent(stats.uniqueResults, stats.topResults),
                stats.entries,
                stats.bytes)));
        return resources;
    }

    private static @Nullable Double percent(double part, double whole) {
        return whole > 0 ? rounded(100 * part / whole) : null;
    }

    private static double rounded(double value) {
        return Math.round(value * 1e3) / 1e3;
    }
}
