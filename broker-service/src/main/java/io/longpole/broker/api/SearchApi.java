package io.longpole.broker.api;

import io.longpole.broker.search.Broker;
import io.longpole.broker.search.Search;
import io.longpole.store.service.Form;
import io.longpole.store.service.StoreApplication;
import io.smallrye.common.annotation.NonBlocking;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.time.Clock;
import java.util.Locale;
import java.util.concurrent.CompletionStage;
import org.eclipse.microprofile.openapi.annotations.Operation;

/** The search routes. */
@Path("/")
@NonBlocking
public class SearchApi {
    private final Broker broker;
    private final SearchParser parser;
    private final StoreApplication application;
    private final Clock clock;

    SearchApi(Broker broker, SearchParser parser, StoreApplication application, Clock clock) {
        this.broker = broker;
        this.parser = parser;
        this.application = application;
        this.clock = clock;
    }

    @GET
    @Path("search")
    @Operation(summary = "Searches the resources and merges their results")
    public CompletionStage<Response> get(@Context HttpServerRequest request) {
        return search(request, Form.of(request.query()));
    }

    @POST
    @Path("search")
    @Operation(summary = "The same, with parameters in the URL, a form body or both")
    public CompletionStage<Response> post(@Context HttpServerRequest request, byte[] body) {
        // Some clients post with a JSON content type and no body, so any other body is ignored, not refused.
        String type = String.valueOf(request.getHeader(HttpHeaders.CONTENT_TYPE));
        boolean isForm = type.toLowerCase(Locale.ROOT).startsWith(MediaType.APPLICATION_FORM_URLENCODED);
        return search(request, isForm ? Form.of(request.query()).and(body) : Form.of(request.query()));
    }

    @GET
    @Path("healthz")
    @Produces(MediaType.TEXT_PLAIN)
    @Operation(summary = "200 once the broker can serve")
    public Response health() {
        return application.isStarted()
                ? Response.ok("OK").build()
                : Response.status(Response.Status.SERVICE_UNAVAILABLE)
                        .entity("starting")
                        .build();
    }

    private CompletionStage<Response> search(HttpServerRequest request, Form form) {
        Search search = parser.parse(form, request.headers().getAll(HttpHeaders.CACHE_CONTROL));
        return broker.search(search).thenApply(reply -> {
            long now = clock.millis();
            return Response.ok(JsonReply.render(search.shownQuery(), reply, now), MediaType.APPLICATION_JSON_TYPE)
                    .header("Cache-Status", CacheStatus.of(reply, search.mayRead(), now))
                    .build();
        });
    }
}
