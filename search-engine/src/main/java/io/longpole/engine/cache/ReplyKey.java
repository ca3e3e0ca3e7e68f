package io.longpole.engine.cache;

import io.longpole.engine.request.RequestContext;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.upstream.Filters;
import io.longpole.engine.upstream.UpstreamQuery;

/** What makes two searches get the same reply. The query's key leaves out what no resource is sent, so the filters are named again. */
record ReplyKey(QueryKey query, Plan plan, String timeRange, Filters filters) {
    static ReplyKey of(RequestContext context) {
        UpstreamQuery asked = context.request().upstreamQuery();
        return new ReplyKey(context.key(), context.request().plan(), asked.timeRange(), asked.filters());
    }

    /** Every hit needs it twice, so it leaves out the plan's list of resources, which its tiers nearly settle. */
    @Override
    public int hashCode() {
        return 31 * (31 * query.hashCode() + plan.tiers().hashCode())
                + (filters.equals(Filters.NONE) ? 0 : filters.hashCode());
    }
}
