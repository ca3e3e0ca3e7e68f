package io.longpole.manager.admin;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import io.longpole.store.CacheStore;
import io.longpole.store.service.BadInputMapper;
import io.longpole.store.service.Form;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;

/** Shows and purges the cache. It works on Redis directly, so any manager can answer, with a lease or without. */
@Path("/api/cache")
@Produces(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = "adminToken")
public class CacheApi {
    private static final Duration READ_TIMEOUT = Duration.ofSeconds(5);
    private static final Set<String> PURGE_PARAMETERS = Set.of("q", "resource");

    private final CacheStore store;
    private final CacheSettings cache;

    record Status(
            String policy,
            String capacity,
            long entries,
            long bytes,
            long queries,
            int shards,
            @JsonProperty("managed_shards") int managedShards) {}

    record Purged(long purged) {}

    CacheApi(CacheStore store, Settings settings) {
        this.store = store;
        this.cache = settings.cache();
    }

    @GET
    @Operation(summary = "The policy, and how much the cache holds")
    public Uni<Status> status() {
        return orUnavailable(store.usage().ifNoItem().after(READ_TIMEOUT).fail())
                .map(usage -> new Status(
                        cache.policy(),
                        cache.capacity().toString(),
                        usage.entries(),
                        usage.bytes(),
                        usage.queries(),
                        store.shardCount(),
                        usage.managedShards()));
    }

    @DELETE
    @Operation(summary = "Purges everything, or what the parameters q and resource select")
    public Uni<Purged> purge(HttpServerRequest request) {
        // A slip must not widen a purge to the whole cache, so nothing unknown, repeated or empty is let through.
        Form form = Form.of(request.query());
        List<String> names = form.names();
        if (!PURGE_PARAMETERS.containsAll(names) || Set.copyOf(names).size() < names.size()) {
            throw new BadInputException("a purge takes only q and resource, each at most once");
        }
        Optional<String> query = form.get("q").map(cache::canonical);
        if (query.filter(String::isEmpty).isPresent()) {
            throw new BadInputException("q cannot be empty; leave it out to purge every query");
        }
        try {
            Optional<String> resource = form.get("resource").map(ResourceSettings::checkName);
            return orUnavailable(store.purge(query, resource)).map(Purged::new);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("resource: " + e.getMessage(), e);
        }
    }

    static <T> Uni<T> orUnavailable(Uni<T> command) {
        return command.onFailure()
                .transform(failure -> new WebApplicationException(BadInputMapper.error(
                                Response.Status.SERVICE_UNAVAILABLE,
                                "Redis is not available: "
                                        + Optional.ofNullable(failure.getMessage())
                                                .orElse("no answer in time"))
                        .build()));
    }
}
