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
    void record(Inquiry inquiry, List<Outcome> outcomes, List<Fetcher.Call> overdue) {
        if (file.isEmpty()) {
            return;
        }
        var unused = CompletableFuture.allOf(
                        overdue.stream().map(Fetcher.Call::result).toArray(CompletableFuture<?>[]::new))
                .thenRun(() -> {
                    var late = new HashMap<String, Outcome>();
                    overdue.forEach(call -> late.put(
                            call.resource().name(), call.result().join().outcomeFor(inquiry, true)));
                    file.get().append((line(inquiry, outcomes, late) + "\n").getBytes(UTF_8));
                });
    }

    private static ObjectNode line(Inquiry inquiry, List<Outcome> outcomes, Map<String, Outcome> late) {
        ObjectNode line = JsonNodeFactory.instance
                .objectNode()
                .put("v", VERSION)
                .put("time", Instant.ofEpochMilli(inquiry.startMillis()).toString())
                .put("query", inquiry.search().question().query());
        if (!inquiry.key().parameters().isEmpty()) {
            inquiry.key().parameters().forEach(line.putObject("params")::put);
        }
        ArrayNode calls = line.putArray("resources");
        for (int i = 0; i < outcomes.size(); i++) {
            Resource resource = inquiry.search().resources().get(i);
            Outcome told = outcomes.get(i);
            ObjectNode call = calls.addObject()
                    .put("name", resource.name())
                    .put("status", told.status().label());
            Outcome ended = late.getOrDefault(resource.name(), told);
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
        }
        return line;
    }
}
