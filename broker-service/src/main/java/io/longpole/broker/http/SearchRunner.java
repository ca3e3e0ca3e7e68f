package io.longpole.broker.http;

import static io.netty.handler.codec.http.HttpResponseStatus.GATEWAY_TIMEOUT;

import io.longpole.engine.pipeline.SearchEngine;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Runs a search that a front has parsed, and sends the reply that the front renders. */
@Singleton
public class SearchRunner {
    private final SearchEngine engine;
    private final LoadShedder loadShedder;
    private final Renderer renderer;
    private final Clock clock;

    SearchRunner(SearchEngine engine, LoadShedder loadShedder, Renderer renderer, Clock clock) {
        this.engine = engine;
        this.loadShedder = loadShedder;
        this.renderer = renderer;
        this.clock = clock;
    }

    public void run(HttpCall call, SearchRequest search, Delivery delivery) {
        CompletableFuture<Runnable> rendered = loadShedder.admit(
                call, () -> start(call, search, delivery).thenCompose(reply -> render(call, search, delivery, reply)));
        call.whenDone(rendered, Runnable::run);
    }

    /** The future completes on the event loop. */
    private CompletableFuture<SearchResponse> start(HttpCall call, SearchRequest search, Delivery delivery) {
        if (!(delivery instanceof Delivery.Gradual gradual) || search.control().onlyIfCached()) {
            return call.onLoop(engine.search(search));
        }
        var previews = new Previews(call, gradual, renderer);
        CompletableFuture<SearchResponse> searched = engine.search(search, soFar -> {
            if (soFar.resources().size() < search.resources().size()) {
                call.attemptOnLoop(() -> previews.offer(soFar));
            }
        });
        return call.onLoop(searched).whenComplete((reply, fault) -> previews.stop());
    }

    private CompletableFuture<Runnable> render(
            HttpCall call, SearchRequest search, Delivery delivery, SearchResponse reply) {
        if (!call.hasBegun()) {
            sumUp(call, search, reply);
        }
        Optional<Runnable> hot = delivery.alreadyRendered(reply);
        if (hot.isPresent()) {
            return CompletableFuture.completedFuture(hot.get());
        }
        // A large reply may wait for its turn, and its client may not.
        return renderer.render(reply, () -> call.isOver() ? () -> {} : delivery.render(reply));
    }

    private void sumUp(HttpCall call, SearchRequest search, SearchResponse reply) {
        call.header("Cache-Status", CacheStatus.of(search, reply, clock.millis()));
        if (search.control().onlyIfCached()
                && !reply.resources().isEmpty()
                && reply.answered().isEmpty()) {
            call.status(GATEWAY_TIMEOUT);
        }
    }
}
