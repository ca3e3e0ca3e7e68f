package io.longpole.cli.replay;

import static io.longpole.cli.output.TextTable.count;
import static io.longpole.cli.output.TextTable.decimal;
import static io.longpole.cli.output.TextTable.millis;
import static io.longpole.cli.output.TextTable.percent;

import io.longpole.cli.output.Format;
import io.longpole.cli.output.TextTable;

/**
 * What a replay measured after its warm-up. Rates are percentages; they and the latency leave out failed requests.
 *
 * @param errors requests that got no reply, a status other than 200, or a body that is not JSON
 * @param hitRate of the entries, those served from the cache, fresh or stale
 * @param fullHitRate of the replies, those served wholly from the cache
 * @param incompleteReplies replies that lacked a resource, because it was late, failed or was suspended
 */
public record ReplayResult(
        long requests,
        long errors,
        double hitRate,
        double fullHitRate,
        Latency latencyMs,
        long upstreamCalls,
        long incompleteReplies,
        double seconds,
        double repliesPerSecond)
        implements Format.Result {

    /** Milliseconds from when a request was due until its reply had been read. */
    public record Latency(double mean, double p50, double p95, double p99, double max) {}

    @Override
    public String toTable() {
        return new TextTable()
                .row("Requests", count(requests))
                .row("Errors", count(errors))
                .row("Replies that lacked a resource", count(incompleteReplies))
                .row("Hit rate", percent(hitRate))
                .row("Full-hit rate", percent(fullHitRate))
                .row("Upstream calls", count(upstreamCalls))
                .row("Latency, mean", millis(latencyMs.mean()))
                .row("Latency, p50", millis(latencyMs.p50()))
                .row("Latency, p95", millis(latencyMs.p95()))
                .row("Latency, p99", millis(latencyMs.p99()))
                .row("Latency, max", millis(latencyMs.max()))
                .row("Duration", decimal(seconds) + " s")
                .row("Replies a second", decimal(repliesPerSecond))
                .toString();
    }
}
