package io.longpole.simulator.log;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/** How cacheable a log is, whatever its queries cost. Rates are percentages of all requests, from a cold start. */
public final class Reuse {
    private final QueryLog log;
    private final int[] counts;

    /** A query and its number of requests. */
    public record Popular(String query, int requests) {}

    /** The hit rate of an LRU cache that holds so many queries. */
    public record AtSize(int size, double hitRate) {}

    public Reuse(QueryLog log) {
        this.log = log;
        this.counts = new int[log.distinctQueries()];
        for (int request = 0; request < log.size(); request++) {
            counts[log.query(request)]++;
        }
    }

    /** The requests that repeat an earlier one: the hit rate that no cache can pass. */
    public double repeatRate() {
        return rate(log.size() - log.distinctQueries());
    }

    public int queriesAskedOnce() {
        return (int) IntStream.of(counts).filter(count -> count == 1).count();
    }

    public List<Popular> mostPopular(int limit) {
        Comparator<Integer> rarestFirst =
                Comparator.<Integer>comparingInt(query -> counts[query]).thenComparing(Comparator.reverseOrder());
        var top = new PriorityQueue<>(rarestFirst);
        for (int query = 0; query < counts.length; query++) {
            top.add(query);
            if (top.size() > limit) {
                top.remove();
            }
        }
        return top.stream()
                .sorted(rarestFirst.reversed())
                .map(query -> new Popular(log.text(query), counts[query]))
                .toList();
    }

    /** The hit rate of an unbounded cache whose entries expire this long after they were fetched. */
    public double hitRateWithTtl(Duration ttl) {
        long[] expiries = new long[counts.length];
        Arrays.fill(expiries, Long.MIN_VALUE);
        int hits = 0;
        for (int request = 0; request < log.size(); request++) {
            if (log.timeMillis(request) < expiries[log.query(request)]) {
                hits++;
            } else {
                expiries[log.query(request)] = log.timeMillis(request) + ttl.toMillis();
            }
        }
        return rate(hits);
    }

    /** LRU at each power of ten below the number of distinct queries. */
    public List<AtSize> lruCurve() {
        List<AtSize> curve = new ArrayList<>();
        for (int size = 10; size < counts.length; size *= 10) {
            curve.add(new AtSize(size, lruHitRate(size, 0)));
        }
        return curve;
    }

    /** LRU holds the queries whose last request lies in a window that ends now, so only its start need be kept. */
    public double lruHitRate(int size, int warmup) {
        int[] lastRequests = new int[counts.length];
        Arrays.fill(lastRequests, -1);
        int start = 0;
        int misses = 0;
        int hits = 0;
        for (int request = 0; request < log.size(); request++) {
            boolean missed = lastRequests[log.query(request)] < start;
            lastRequests[log.query(request)] = request;
            hits += !missed && request >= warmup ? 1 : 0;
            if (missed && ++misses > size) {
                while (lastRequests[log.query(start)] != start) {
                    start++;
                }
                start++;
            }
        }
        return 100.0 * hits / (log.size() - warmup);
    }

    private double rate(int requests) {
        return 100.0 * requests / log.size();
    }
}
