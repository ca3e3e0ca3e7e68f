package io.longpole.core.policy;

import io.longpole.core.cost.CostModel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What a static policy needs to know of a log: how often, how steadily and at what price each query was asked. It holds
 * no costs or sizes, which the policy learns as the entries arrive. It is immutable, so many policies can share one.
 */
public final class Training {
    private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();

    private final QueryTable<TrainedQuery> byId;
    private final List<TrainedQuery> queries;

    private Training(QueryTable<TrainedQuery> byId, List<TrainedQuery> queries) {
        this.byId = byId;
        this.queries = queries;
    }

    /** Starts a summary for policies that use these costs. */
    public static Builder builder(CostModel costs) {
        return new Builder(costs);
    }

    public int distinctQueries() {
        return queries.size();
    }

    @Nullable
    TrainedQuery find(long id) {
        return byId.get(id);
    }

    /** In order of first appearance. */
    List<TrainedQuery> queries() {
        return queries;
    }

    /** Collects requests, in any order, for one summary. */
    public static final class Builder {
        private final CostModel costs;
        private final QueryTable<TrainedQuery> byId = new QueryTable<>();
        private final List<TrainedQuery> queries = new ArrayList<>();
        private final LongSummaryStatistics days = new LongSummaryStatistics();

        /** One number a request: the index of its query in the high half, and its day in the low half. */
        private final LongStream.Builder queryDays = LongStream.builder();

        private Builder(CostModel costs) {
            this.costs = costs;
        }

        /** Counts one request. */
        public void add(long query, long timeMillis) {
            TrainedQuery trained = byId.get(query);
            int index = trained == null ? queries.size() : trained.index;
            long day = Math.floorDiv(timeMillis, DAY_MILLIS);
            // First, because it is what refuses a request that comes after build().
            queryDays.add((long) index << Integer.SIZE | Integer.toUnsignedLong((int) day));
            days.accept(day);
            if (trained == null) {
                trained = new TrainedQuery(query, index);
                byId.add(trained);
                queries.add(trained);
            }
            trained.countRequest(costs.costPerMilli(timeMillis));
        }

        /** Ends the summary; the builder cannot be used again. */
        public Training build() {
            long dayCount = days.getMax() - days.getMin() + 1;
            long[] sorted = queryDays.build().sorted().toArray();
            int start = 0;
            for (int end = 1; end <= sorted.length; end++) {
                if (end == sorted.length || sorted[end] != sorted[start]) {
                    queries.get((int) (sorted[start] >>> Integer.SIZE)).countDay(end - start, dayCount);
                    start = end;
                }
            }
            return new Training(byId, queries);
        }
    }
}
