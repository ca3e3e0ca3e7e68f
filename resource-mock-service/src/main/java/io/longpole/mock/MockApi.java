package io.longpole.mock;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.MockBehavior;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.ServiceStart;
import io.longpole.mock.MockResource.Outcome;
import io.smallrye.common.annotation.NonBlocking;
import io.smallrye.mutiny.Uni;
import io.vertx.core.Vertx;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.DefaultValue;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.Response.Status;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;

/** The mock service's routes. A call waits on a timer, never on a thread. */
@Path("/")
@Produces(MediaType.APPLICATION_JSON)
@NonBlocking
public class MockApi {
    /** A resource for the service's own warm-up. No other can have this name, and its calls are not listed. */
    static final String WARM_UP = "_warm-up";

    private static final int MAX_RESOURCES = 10_000;

    private final Vertx vertx;
    private final MockResource warmUp = new MockResource(WARM_UP, MockBehavior.parse("{latency: 1ms}"));
    private final Map<String, MockResource> resources = new ConcurrentHashMap<>();

    MockApi(Vertx vertx) {
        this.vertx = vertx;
        for (ResourceSettings resource : ServiceStart.settings().resources()) {
            resource.mock()
                    .ifPresent(behavior -> resources.put(resource.name(), new MockResource(resource.name(), behavior)));
        }
    }

    @GET
    @Path("resources/{name}/search")
    @Operation(summary = "Ten results, after the resource's latency")
    public Uni<Response> search(
            @RestPath String name,
            @RestQuery @DefaultValue("") String q,
            @RestQuery @DefaultValue("1") String page,
            @RestQuery @DefaultValue("") String language,
            @RestQuery @DefaultValue("0") String safesearch,
            @RestQuery("time_range") @DefaultValue("") String timeRange) {
        MockResource resource = name.equals(WARM_UP) ? warmUp : resources.get(name);
        if (resource == null) {
            return Uni.createFrom()
                    .item(error(Status.NOT_FOUND, "no such resource").build());
        }
        Outcome outcome = resource.call(q);
        if (outcome instanceof Outcome.Answer answer) {
            String variant = String.join("\n", page, language, safesearch, timeRange);
            return after(
                    answer.after(),
                    () -> Response.ok(Map.of(
                            "results",
                            timeRange.isEmpty()
                                    ? Corpus.search(name, q, variant)
                                    : Corpus.undated(Corpus.search(name, q, variant)))));
        }
        if (outcome instanceof Outcome.Fail fail) {
            return after(fail.after(), () -> error(Status.INTERNAL_SERVER_ERROR, "failed on purpose"));
        }
        if (outcome instanceof Outcome.Throttle throttle) {
            return after(
                    Duration.ZERO,
                    () -> error(Status.TOO_MANY_REQUESTS, "throttled on purpose")
                            .header(
                                    HttpHeaders.RETRY_AFTER,
                                    throttle.retryAfter().toSeconds()));
        }
        return Uni.createFrom().nothing();
    }

    @PUT
    @Path("resources/{name}")
    @Operation(summary = "Creates a resource or replaces its behaviour, given as in the settings file")
    public Response configure(@RestPath String name, String body) {
        if (resources.size() >= MAX_RESOURCES && !resources.containsKey(name)) {
            return error(Status.BAD_REQUEST, "there are already " + MAX_RESOURCES + " resources")
                    .build();
        }
        try {
            MockBehavior behavior = MockBehavior.parse(body);
            resources
                    .computeIfAbsent(ResourceSettings.checkName(name), key -> new MockResource(name, behavior))
                    .reconfigure(behavior);
            return Response.noContent().build();
        } catch (BadInputException | IllegalArgumentException e) {
            return error(Status.BAD_REQUEST, String.valueOf(e.getMessage())).build();
        }
    }

    @GET
    @Path("calls")
    @Operation(summary = "How many searches each resource has received")
    public Map<String, Long> calls() {
        var calls = new TreeMap<String, Long>();
        resources.forEach((name, resource) -> calls.put(name, resource.calls()));
        return calls;
    }

    @DELETE
    @Path("calls")
    @Operation(summary = "Sets the counts to zero")
    public void resetCalls() {
        resources.values().forEach(MockResource::resetCalls);
    }

    private Uni<Response> after(Duration delay, Supplier<Response.ResponseBuilder> response) {
        long millis = Math.round(delay.toNanos() / 1e6);
        Uni<Long> timer = millis == 0
                ? Uni.createFrom().item(0L)
                : Uni.createFrom().emitter(emitter -> vertx.setTimer(millis, emitter::complete));
        return timer.map(fired -> response.get().build());
    }

    private static Response.ResponseBuilder error(Status status, String message) {
        return Response.status(status).entity(Map.of("error", message));
    }
}
