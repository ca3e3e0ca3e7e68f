package io.longpole.engine.request;

import io.longpole.core.policy.Tier;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.RequestReport;
import io.longpole.engine.store.ResourceUsage;
import java.util.ArrayList;
import java.util.List;

/**
 * What the manager is told of a search. Its policy needs a request for each key. Its savings need the search as one, since
 * its waits overlap; where there are several keys, that takes a report of its own. Skipped resources are left out.
 */
public final class RequestReports {

    private RequestReports() {}

    /** The results are those of the calls, with no stale entry in place of a failure. */
    public static List<RequestReport> of(
            RequestContext context, List<ResourceResult> results, SearchResponse response) {
        var used = new ArrayList<Resource>();
        var usage = new ArrayList<ResourceUsage>();
        for (int place = 0; place < results.size(); place++) {
            ResourceResult result = results.get(place);
            if (result.status() != ResourceResult.Status.SKIPPED) {
                used.add(result.source());
                usage.add(result.usage()
                        .inSearch(placeOf(context.request(), place, result), response.topShareOf(result.source())));
            }
        }
        List<KeyGroup> groups = context.groups().stream()
                .map(group -> new KeyGroup(
                        group.key(),
                        group.resources().stream().filter(used::contains).toList()))
                .filter(group -> !group.resources().isEmpty())
                .toList();
        List<ResourceUsage> ofKey = groups.size() == 1 && context.isComparable() ? usage : List.of();
        var reports = new ArrayList<RequestReport>();
        if (context.request().mayStore()) {
            groups.forEach(group ->
                    reports.add(new RequestReport(group.key(), context.startMillis(), group.resourceNames(), ofKey)));
        }
        List<String> names = used.stream().map(Resource::name).toList();
        if (!context.isComparable() && !used.isEmpty()) {
            reports.add(new RequestReport(
                    RequestReport.Kind.BYPASS, context.key(), context.startMillis(), names, usage, 1, List.of()));
        } else if (groups.size() > 1) {
            List<QueryId> parts = used.stream()
                    .map(resource -> context.groupOf(resource).key().id())
                    .toList();
            reports.add(new RequestReport(
                    RequestReport.Kind.SEARCH, context.key(), context.startMillis(), names, usage, 1, parts));
        }
        return reports;
    }

    private static ResourceUsage.Place placeOf(SearchRequest request, int place, ResourceResult result) {
        Plan plan = request.plan();
        boolean isLimited = request.waitLimit().isPresent() || plan.waitLimit().isPresent();
        int index = plan.tierAt(place);
        Tier tier = plan.tiers().get(index);
        return new ResourceUsage.Place(
                index,
                tier.quorum() < tier.resources().size() ? tier.quorum() : 0,
                result.phase() == ResourceResult.Phase.LATE,
                isLimited ? Math.max(1, request.longestWait().toMillis()) : 0);
    }
}
