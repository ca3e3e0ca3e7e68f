package io.longpole.system;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.LongAccumulator;

/** What the resources, the clients and Redis saw during a run, for {@link HistoryChecks}. Thread-safe. */
final class History {
    /** By the number that each of its results bears. */
    final Map<Long, Call> calls = new ConcurrentHashMap<>();

    final Queue<Search> searches = new ConcurrentLinkedQueue<>();

    /** Searches to a live broker that got no reply, or one with a status other than 200. */
    final Queue<String> failures = new ConcurrentLinkedQueue<>();

    /** Those that were answered with 200. */
    final Queue<Purge> purges = new ConcurrentLinkedQueue<>();

    /** The moments in which Redis lost all its data. */
    final Queue<Span> dataLosses = new ConcurrentLinkedQueue<>();

    final Queue<Split> splits = new ConcurrentLinkedQueue<>();
    final LongAccumulator fullestShard = new LongAccumulator(Math::max, 0);

    private final long originNanos = System.nanoTime();

    /** Times are since the start of the run. A span is measured from outside, so it holds the true one. */
    record Span(Duration start, Duration end) {
        boolean overlaps(Span other) {
            return start.compareTo(other.end) <= 0 && other.start.compareTo(end) <= 0;
        }

        Span widened(Duration before, Duration after) {
            return new Span(start.minus(before), end.plus(after));
        }
    }

    record Result(String title, String url) {}

    /** A call that a resource got, and its answer. */
    record Call(String resource, String query, Duration arrival, List<Result> results) {}

    /** What a reply had of one resource. */
    record Answer(String resource, String status, String reason, List<Result> results) {}

    /** The broker and the manager with one number are on one side of any split. */
    record Search(int broker, String query, List<String> asked, Span span, boolean isNear, List<Answer> answers) {}

    record Purge(int manager, Optional<String> query, Optional<String> resource, Span span, long removed) {
        boolean covers(Call call) {
            return query.map(call.query()::equals).orElse(true)
                    && resource.map(call.resource()::equals).orElse(true);
        }
    }

    /** A time in which the broker and the manager of one side may have used a primary whose writes were then lost. */
    record Split(int side, Span span) {}

    Duration now() {
        return Duration.ofNanos(System.nanoTime() - originNanos);
    }

    Span since(Duration start) {
        return new Span(start, now());
    }
}
