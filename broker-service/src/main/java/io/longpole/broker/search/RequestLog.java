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
import java.util.Objects;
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
    void record(Inquiry inquiry, List<Outcome> outcomes, List<Fetcher.Call> overdue) {
        if (file.isEmpty()) {
            return;
        }
        // The line is made now, so that the results need not be held until then.
        ObjectNode line = line(inquiry);
        ArrayNode calls = line.putArray("resources");
        var byResource = new HashMap<String, ObjectNode>();
        for (int i = 0; i < outcomes.size(); i++) {
            Outcome told = outcomes.get(i);
            ObjectNode call = calls.addObject()
                    .put("name", told.resource())
                    .put("status", told.status().label());
            byResource.put(
                    told.resource(), putCost(call, inquiry.search().resources().get(i), told));
        }
        var unused = CompletableFuture.allOf(overdue.stream()
                        .map(late -> late.result()
                                .thenAccept(fetch -> putCost(
                                        Objects.requireNonNull(byResource.get(
                                                        late.resource().name()))
                                                .retain("name", "status"),
                                        late.resource(),
                                        fetch.outcomeFor(inquiry, true))))
                        .toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> file.get().append((line + "\n").getBytes(UTF_8)));
    }

    private static ObjectNode line(Inquiry inquiry) {
        ObjectNode line = JsonNodeFactory.instance
                .objectNode()
                .put("v", VERSION)
                .put("time", Instant.ofEpochMilli(inquiry.startMillis()).toString())
                .put("query", inquiry.search().question().query());
        if (!inquiry.key().parameters().isEmpty()) {
            inquiry.key().parameters().forEach(line.putObject("params")::put);
        }
        return line;
    }

    private static ObjectNode putCost(ObjectNode call, Resource resource, Outcome ended) {
        if (ended instanceof Outcome.Answered answered) {
            call.put("latency_ms", answered.entry().latencyMillis());
            if (answered.entry().isKeepable()) {
                call.put("bytes", answered.entry().bytes());
            }
        } else {
            call.put("latency_ms", ended.took().toMillis());
        }
        if (resource.settings().fee() > 0 && !(ended instanceof Outcome.Unanswered none && none.isUncalled())) {
            call.put("fee", resource.settings().fee());
        }
        return call;
    }
}
