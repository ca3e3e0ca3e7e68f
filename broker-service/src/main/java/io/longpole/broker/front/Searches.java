package io.longpole.broker.front;

import io.longpole.broker.http.ForwardedHeaders;
import io.longpole.broker.http.HttpCall;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.CacheControl;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.routing.Router;
import io.longpole.engine.routing.Selection;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.RouteSettings;
import io.longpole.input.settings.Settings;
import io.vertx.core.http.HttpHeaders;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes the {@link SearchRequest} of every front, so that all share entries, and none gets round a client's limits. */
@Singleton
public class Searches {
    private final Settings settings;
    private final Router router;
    private final ForwardedHeaders forwardedHeaders;

    Searches(Settings settings, Router router, ForwardedHeaders forwardedHeaders) {
        this.settings = settings;
        this.router = router;
        this.forwardedHeaders = forwardedHeaders;
    }

    public SearchRequest of(HttpCall call, SearchArguments asked) {
        return of(call, asked, CacheControl.parse(call.sent(HttpHeaders.CACHE_CONTROL)));
    }

    public SearchRequest of(HttpCall call, SearchArguments asked, CacheControl control) {
        Plan plan = router.plan(call.client(), asked.selection());
        var upstreamQuery = new UpstreamQuery(
                settings.cache().canonical(asked.query()),
                asked.page(),
                asked.language(),
                asked.safeSearch(),
                asked.timeRange(),
                asked.filters(),
                forwardedHeaders.take(call, plan.resources()));
        return new SearchRequest(
                asked.query(), upstreamQuery, call.client(), plan, asked.count(), asked.waitLimit(), control);
    }

    /** The resources that the client may ask. */
    public List<ResourceSettings> offeredTo(HttpCall call) {
        return router.allowedFor(call.client()).stream().map(Resource::settings).toList();
    }

    /** A route by its name, and a category that counts only if it has a resource that the client and the route may ask. */
    public Selection select(HttpCall call, Optional<String> routeName, String category) {
        Optional<RouteSettings> route = routeName.map(name -> Selection.routeNamed(name, settings.routes()));
        Set<String> members = offeredTo(call).stream()
                .filter(resource -> resource.categories().contains(category))
                .map(ResourceSettings::name)
                .filter(name -> route.isEmpty() || route.get().resources().contains(name))
                .collect(Collectors.toSet());
        return new Selection(route, Set.of(), members.isEmpty() ? Set.of() : Set.of(category), members);
    }
}
