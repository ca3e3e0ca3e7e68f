package io.longpole.manager.admin;

import static io.longpole.manager.admin.CacheApi.promptly;
import static java.util.stream.Collectors.toSet;

import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import io.longpole.manager.activity.Activity;
import io.longpole.manager.activity.History;
import io.longpole.manager.activity.ResourceStatsTable;
import io.longpole.store.CacheStore;
import io.longpole.store.Inspector;
import io.longpole.store.SharedSuspensions;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.time.Clock;
import java.util.List;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;

/** Reports the recent past of all shards, whichever managers hold them. */
@Path("/api/activity")
@Produces(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = "adminToken")
public class ActivityApi {
    private final CacheStore store;
    private final Inspector inspector;
    private final SharedSuspensions suspensions;
    private final List<String> resources;
    private final Set<String> rateLimited;
    private final Clock clock;

    ActivityApi(CacheStore store, Inspector inspector, SharedSuspensions suspensions, Settings settings, Clock clock) {
        this.store = store;
        this.inspector = inspector;
        this.resources = settings.resourceNames();
        this.suspensions = suspensions;
        this.rateLimited = settings.resources().stream()
                .filter(resource -> resource.limits().rate().isPresent())
                .map(ResourceSettings::name)
                .collect(toSet());
        this.clock = clock;
    }

    @GET
    @Operation(summary = "The last quarter of an hour, and each resource's latency, health and part of the cache")
    public Uni<Activity> activity() {
        return promptly(Uni.combine()
                .all()
                .unis(
                        store.notes(History.NOTE),
                        store.notes(ResourceStatsTable.NOTE),
                        inspector.lag(),
                        suspensions.list(resources))
                .with((histories, resourceStats, lag, statuses) -> {
                    long now = clock.millis();
                    Set<String> suspended = statuses.stream()
                            .filter(status -> status.forEveryone().isPresent())
                            .map(SharedSuspensions.Status::resource)
                            .collect(toSet());
                    return Activity.of(
                            histories,
                            ResourceStatsTable.of(resources, resourceStats, now),
                            new Activity.Restrictions(suspended, rateLimited),
                            lag.age(),
                            now);
                }));
    }
}
