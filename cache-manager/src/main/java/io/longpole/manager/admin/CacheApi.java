package io.longpole.manager.admin;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import io.longpole.manager.eviction.PolicyConfig;
import io.longpole.service.BadInputMapper;
import io.longpole.service.Form;
import io.longpole.store.AdminOverrides;
import io.longpole.store.CacheStore;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;

/** Shows, changes and purges the cache. It works on Redis directly, so any manager can answer, with a lease or without. */
@Path("/api/cache")
@Produces(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = "adminToken")
public class CacheApi {
    private static final Duration REDIS_TIMEOUT = Duration.ofSeconds(5);
    private static final Set<String> PURGE_PARAMETERS = Set.of("q", "resource");

    private final CacheStore store;
    private final CacheSettings cache;
    private final List<String> resources;

    /** Of the policy and the capacity, those that the admin has chosen in place of the settings are overridden. */
    record Status(
            String policy,
            String capacity,
            List<String> overridden,
            long entries,
            long bytes,
            long queries,
            int shards,
            @JsonProperty("managed_shards") int managedShards) {}

    record Purged(long purged) {}

    CacheApi(CacheStore store, Settings settings) {
        this.store = store;
        this.cache = settings.cache();
        this.resources = settings.resourceNames();
    }

    @GET
    @Operation(summary = "The policy, and how much the cache holds")
    public Uni<Status> status() {
        return promptly(store.overrides().chain(this::statusUnder));
    }

    @PATCH
    @Operation(summary = "Changes the policy or the capacity for all managers, without emptying the cache")
    @RequestBody(content = @Content(mediaType = MediaType.APPLICATION_JSON, schema = @Schema(ref = "Change")))
    public Uni<Status> change(byte[] body) {
        return promptly(store.override(OverridesPatch.parse(body, cache)).chain(this::statusUnder));
    }

    private Uni<Status> statusUnder(AdminOverrides overrides) {
        PolicyConfig config = PolicyConfig.of(overrides, cache);
        var overridden = new ArrayList<String>();
        overrides.policy().ifPresent(chosen -> overridden.add("policy"));
        overrides.capacity().ifPresent(chosen -> overridden.add("capacity"));
        return store.usage()
                .map(usage -> new Status(
                        config.policy(),
                        config.capacity().toString(),
                        overridden,
                        usage.entries(),
                        usage.bytes(),
                        usage.queries(),
                        store.shardCount(),
                        usage.managedShards()));
    }

    @DELETE
    @Operation(summary = "Purges everything, or what the parameters q and resource select")
    @Parameter(name = "q", in = ParameterIn.QUERY, schema = @Schema(type = SchemaType.STRING))
    @Parameter(name = "resource", in = ParameterIn.QUERY, schema = @Schema(type = SchemaType.STRING))
    public Uni<Purged> purge(@Context HttpServerRequest request, byte[] body) {
        // A slip must not widen a purge to the whole cache, so nothing unknown, repeated or empty is let through.
        Form form = Form.of(request.query());
        List<String> names = form.names();
        if (body.length > 0
                || !PURGE_PARAMETERS.containsAll(names)
                || Set.copyOf(names).size() < names.size()) {
            throw new BadInputException(
                    "a purge takes only q and resource, each at most once, in the URL and not in a body");
        }
        Optional<String> query = form.get("q").map(cache::canonical);
        if (query.filter(String::isEmpty).isPresent()) {
            throw new BadInputException("q cannot be empty; leave it out to purge every query");
        }
        try {
            Optional<String> resource =
                    form.get("resource").map(ResourceSettings::checkName).map(this::spelling);
            return orUnavailable(store.purge(query, resource)).map(Purged::new);
        } catch (IllegalArgumentException e) {
            throw new BadInputException("resource: " + e.getMessage(), e);
        }
    }

    /** A name that is not configured is kept, since entries can outlive their resource. */
    private String spelling(String resource) {
        return resources.stream().filter(resource::equalsIgnoreCase).findFirst().orElse(resource);
    }

    /** Answers 503 if Redis fails or is silent. */
    static <T> Uni<T> promptly(Uni<T> command) {
        return orUnavailable(command.ifNoItem().after(REDIS_TIMEOUT).fail());
    }

    private static <T> Uni<T> orUnavailable(Uni<T> command) {
        return command.onFailure()
                .transform(failure -> new WebApplicationException(BadInputMapper.error(
                                Response.Status.SERVICE_UNAVAILABLE,
                                "Redis is not available: "
                                        + Optional.ofNullable(failure.getMessage())
                                                .orElse("no answer in time"))
                        .build()));
    }
}
