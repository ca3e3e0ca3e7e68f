package io.longpole.engine.pipeline;

import io.longpole.engine.merge.Ranking;
import io.longpole.engine.merge.ResultFilter;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.upstream.UpstreamQuery;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Makes a response of what the resources gave: it joins duplicates, ranks them, and enforces the filters. */
record Merging(Ranking ranking) {
    SearchResponse of(RequestContext context, List<ResourceResult> results) {
        UpstreamQuery query = context.request().upstreamQuery();
        var filter = new ResultFilter(query, Instant.ofEpochMilli(context.startMillis()));
        var sources = new ArrayList<Ranking.Source>(results.size());
        for (ResourceResult result : results) {
            if (result instanceof ResourceResult.Answered answered) {
                sources.add(new Ranking.Source(answered.source().settings(), filter.withinDomains(answered.results())));
            }
        }
        ResultFilter.Filtered filtered = filter.withinDates(ranking.merge(query.query(), sources), sources);
        return new SearchResponse(filtered.results(), results, filtered.undated());
    }
}
