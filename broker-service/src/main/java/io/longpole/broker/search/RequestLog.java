package io.longpole.broker.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.broker.resource.Resource;
import io.longpole.input.settings.Settings;
import io.longpole.store.service.StoreApplication;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The opt-in record of requests, with each resource's cost, from which {@code simulate} and {@code replay} work. */
@Singleton
class RequestLog {
    /** The format is in docs/logs.md. Users keep these files, so any change to it takes a new version. */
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

    /** Adds a line once the request's overdue calls have ended too, since their cost is known only then. */
    void record(Inquiry search, long timeMillis, List<Outcome> outcomes, List<CompletableFuture<Fetch>> overdue) {
        if (file.isEmpty() || outcomes.isEmpty()) {
            return;
        }
        var unused = CompletableFuture.allOf(overdue.toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> {
                    var late = new HashMap<String, Outcome>();
                    overdue.forEach(call -> late.put(
                            call.join().outcome().resource(), call.join().outcome()));
                    file.get().append((line(search, timeMillis, outcomes, late) + "\n").getBytes(UTF_8));
                });
    }

    private static ObjectNode line(Inquiry search, long timeMillis, List<Outcome> outcomes, Map<String, Outcome> late) {
        ObjectNode line = JsonNodeFactory.instance
                .objectNode()
                .put("v", VERSION)
                .put("time", Instant.ofEpochMilli(timeMillis).toString())
                .put("query", search.question().query());
        if (!search.key().parameters().isEmpty()) {
            search.key().parameters().forEach(line.putObject("params")::put);
        }
        ArrayNode calls = line.putArray("resources");
        for (int i = 0; i < outcomes.size(); i++) {
            Resource resource = search.resources().get(i);
            Outcome told = outcomes.get(i);
            ObjectNode call = calls.addObject()
                    .put("name", resource.name())
                    .put("status", told.status().label());
            Outcome ended = late.getOrDefault(resource.name(), told);
            if (ended instanceof Outcome.Answered answered) {
                call.put("latency_ms", answered.entry().latencyMillis())
                        .put("bytes", answered.entry().bytes());
            } else {
                call.put("latency_ms", ended.took().toMillis());
            }
            if (resource.settings().fee() > 0 && ended.status() != Outcome.Status.SUSPENDED) {
                call.put("fee", resource.settings().fee());
            }
        }
        return line;
    }
}
