package io.longpole.simulator.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.core.policy.Tier;
import io.longpole.core.query.QueryText;
import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;
import java.util.stream.IntStream;

/**
 * The requests of a log in the order of time, held in 12 bytes each beside the text of each distinct query. Requests
 * and distinct queries are numbered from 0; the same words with other parameters are another query. Immutable.
 */
public final class QueryLog {
    /** The most requests that one log may hold. */
    public static final int MAX_REQUESTS = 200_000_000;

    /** Stands between a query's words and its parameters; normalising leaves none in the words. */
    static final char SEPARATOR = '\n';

    private final Provenance provenance;
    private final List<byte[]> keys;
    private final int[] queries;
    private final long[] times;
    private final List<String> resources;
    private final List<byte[]> calls;

    QueryLog(
            Provenance provenance,
            List<byte[]> keys,
            int[] queries,
            long[] times,
            List<String> resources,
            List<byte[]> calls) {
        this.provenance = provenance;
        this.keys = keys;
        this.queries = queries;
        this.times = times;
        this.resources = resources;
        this.calls = calls;
    }

    public Provenance provenance() {
        return provenance;
    }

    /** The number of requests, at least 1. */
    public int size() {
        return queries.length;
    }

    public int distinctQueries() {
        return keys.size();
    }

    /** The number of the query that a request asked. */
    public int query(int request) {
        return queries[request];
    }

    /** The words of a query. */
    public String text(int query) {
        String key = new String(keys.get(query), UTF_8);
        int end = key.indexOf(SEPARATOR);
        return end < 0 ? key : key.substring(0, end);
    }

    /** The words that this log would hold for something typed. */
    public String spell(String typed) {
        String normalized = QueryText.normalize(typed);
        return provenance.foldedCase() ? QueryText.foldCase(normalized) : normalized;
    }

    /** The same requests, with the queries that differ only in case as one. */
    public QueryLog withCaseFolded() {
        var folded = new Interner();
        int[] numbers = IntStream.range(0, keys.size())
                .map(query -> {
                    String words = text(query);
                    String rest = new String(keys.get(query), UTF_8).substring(words.length());
                    return folded.intern((QueryText.foldCase(words) + rest).getBytes(UTF_8));
                })
                .toArray();
        var source = new Provenance(
                provenance.name(),
                provenance.format(),
                provenance.encoding(),
                provenance.fields(),
                true,
                provenance.skippedRows(),
                provenance.firstSkipped(),
                provenance.foldedRows(),
                provenance.reordered(),
                provenance.warnings());
        return new QueryLog(
                source,
                folded.values(),
                IntStream.of(queries).map(query -> numbers[query]).toArray(),
                times,
                resources,
                calls);
    }

    public boolean hasTimes() {
        return times.length > 0;
    }

    /** When a request was made, or 0 if the log has no times. */
    public long timeMillis(int request) {
        return hasTimes() ? times[request] : 0;
    }

    /** The names of the resources whose calls the log records; none unless it is a broker's. */
    public List<String> resources() {
        return resources;
    }

    /** The calls that a request made or was spared, in a log that has {@link #resources()}. */
    public List<Call> calls(int request) {
        return CallPacking.unpack(calls.get(request));
    }

    /** The tiers in which it asked those resources: one, unless it followed a route. */
    public List<Tier> tiers(int request) {
        return CallPacking.unpackTiers(calls.get(request));
    }

    /** A view of all the requests. */
    public List<LoggedRequest> requests() {
        return new Requests();
    }

    private final class Requests extends AbstractList<LoggedRequest> implements RandomAccess {
        @Override
        public LoggedRequest get(int request) {
            String[] key = new String(keys.get(queries[request]), UTF_8).split(String.valueOf(SEPARATOR), 2);
            return new LoggedRequest(timeMillis(request), key[0], key.length > 1 ? key[1] : "");
        }

        @Override
        public int size() {
            return queries.length;
        }
    }
}
