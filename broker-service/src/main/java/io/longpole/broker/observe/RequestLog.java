package io.longpole.broker.observe;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.engine.pipeline.SearchListener;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.routing.Plan;
import io.longpole.input.settings.Settings;
import io.longpole.service.StoreApplication;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The opt-in record of requests, with each resource's cost, from which {@code simulate} and {@code replay} work. */
@Singleton
public class RequestLog implements SearchListener {
    /** The format is in docs/commands.md. Users keep these files, so only a new optional field needs no new version. */
    private static final int VERSION = 1;

    private final Optional<LogFile> file;

    RequestLog(Settings settings, MeterRegistry metrics) {
        this.file = settings.requestLog().map(log -> new LogFile(log, metrics.counter("longpole.request.log.dropped")));
    }

    void open(@Observes StoreApplication.Started started) {
        file.ifPresent(LogFile::open);
    }

    void close(@Observes ShutdownEvent shutdown) {
        file.ifPresent(LogFile::close);
    }

    /** Adds a line once the request's late calls have ended too, since their cost is known only then. */
    @Override
    public void onSearchEnd(
            RequestContext context, SearchResponse response, List<CompletableFuture<ResourceResult>> late) {
        if (file.isEmpty()) {
            return;
        }
        // The line is made now, so that the results need not be held until then.
        ObjectNode line = line(context);
        ArrayNode calls = line.putArray("resources");
        var byResource = new HashMap<String, ObjectNode>();
        Plan plan = context.request().plan();
        response.usedPlaces().stream().forEach(place -> {
            ResourceResult told = response.resources().get(place);
            ObjectNode call = calls.addObject()
                    .put("name", told.resource())
                    .put("status", told.status().label());
            if (!plan.route().isEmpty()) {
                int tier = plan.tierAt(place);
                call.put("tier", tier + 1).put("quorum", plan.tiers().get(tier).quorum());
            }
            byResource.put(told.resource(), putCost(call, told));
        });
        var unused = CompletableFuture.allOf(late.stream()
                        .map(call -> call.thenAccept(ended -> putCost(
                                Objects.requireNonNull(byResource.get(ended.resource()))
                                        .retain("name", "status", "tier", "quorum"),
                                ended)))
                        .toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> file.get().append((line + "\n").getBytes(UTF_8)));
    }

    private static ObjectNode line(RequestContext context) {
        ObjectNode line = JsonNodeFactory.instance
                .objectNode()
                .put("v", VERSION)
                .put("time", Instant.ofEpochMilli(context.startMillis()).toString())
                .put("query", context.request().upstreamQuery().query());
        if (!context.key().parameters().isEmpty()) {
            context.key().parameters().forEach(line.putObject("params")::put);
        }
        if (!context.request().plan().route().isEmpty()) {
            line.put("route", context.request().plan().route());
        }
        context.request().client().ifPresent(client -> line.put("client", client.name()));
        return line;
    }

    private static ObjectNode putCost(ObjectNode call, ResourceResult ended) {
        if (ended instanceof ResourceResult.Answered answered) {
            call.put("latency_ms", answered.entry().latencyMillis());
            if (answered.entry().isKeepable()) {
                call.put("bytes", answered.entry().bytes());
            }
        } else {
            call.put("latency_ms", ended.took().toMillis());
        }
        if (ended.source().settings().fee() > 0
                && !(ended instanceof ResourceResult.Unanswered none && !none.wasCalled())) {
            call.put("fee", ended.source().settings().fee());
        }
        return call;
    }
}
