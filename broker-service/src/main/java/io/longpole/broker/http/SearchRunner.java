package io.longpole.broker.http;

import static io.netty.handler.codec.http.HttpResponseStatus.GATEWAY_TIMEOUT;
import static io.netty.handler.codec.http.HttpResponseStatus.TOO_MANY_REQUESTS;

import io.longpole.engine.guard.ClientRateLimiter;
import io.longpole.engine.pipeline.SearchEngine;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.ClientSettings;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Runs a search that a front has parsed, and sends the reply that the front renders. */
@Singleton
public class SearchRunner {
    private final SearchEngine engine;
    private final ClientRateLimiter clientRates;
    private final LoadShedder loadShedder;
    private final Renderer renderer;
    private final FastPath fastPath;
    private final Clock clock;

    SearchRunner(
            SearchEngine engine,
            ClientRateLimiter clientRates,
            LoadShedder loadShedder,
            Renderer renderer,
            FastPath fastPath,
            Clock clock) {
        this.engine = engine;
        this.clientRates = clientRates;
        this.loadShedder = loadShedder;
        this.renderer = renderer;
        this.fastPath = fastPath;
        this.clock = clock;
    }

    public void run(HttpCall call, SearchRequest search, Delivery delivery) {
        withinRate(call, 1, () -> serve(call, search, delivery, () -> start(call, search, delivery)));
    }

    /** Runs searches side by side, each of which counts against the client's rate. The reply has the results of all. */
    public void runAll(HttpCall call, List<SearchRequest> searches, Delivery delivery) {
        if (call.client()
                .flatMap(ClientSettings::rate)
                .filter(rate -> rate.calls() < searches.size())
                .isPresent()) {
            throw new BadInputException("there are more queries than this client's rate limit allows at once");
        }
        withinRate(
                call,
                searches.size(),
                () -> serve(
                        call,
                        searches.get(0),
                        delivery,
                        () -> searches.stream()
                                .map(search -> start(call, search, delivery))
                                .reduce((first, next) -> first.thenCombine(next, SearchResponse::followedBy))
                                .orElseThrow()));
    }

    private void withinRate(HttpCall call, int searches, Runnable next) {
        Optional<ClientSettings> limited =
                call.client().filter(client -> client.rate().isPresent());
        if (limited.isEmpty() || searches == 0) {
            next.run();
            return;
        }
        call.whenDone(loadShedder.admit(call, () -> true, () -> clientRates.book(limited.get())), turn -> {
            if (!turn.isBooked()) {
                long seconds = turn.delay().plusMillis(999).toSeconds();
                call.header("Retry-After", Long.toString(seconds));
                throw new Refusal(
                        TOO_MANY_REQUESTS, "this client's rate limit is reached; try again in " + seconds + " s");
            }
            withinRate(call, searches - 1, next);
        });
    }

    private void serve(
            HttpCall call,
            SearchRequest search,
            Delivery delivery,
            Supplier<CompletableFuture<SearchResponse>> searching) {
        CompletableFuture<Runnable> rendered = loadShedder.admit(
                call,
                () -> engine.hasReplyTo(search),
                () -> searching.get().thenCompose(reply -> render(call, search, delivery, reply)));
        call.whenDone(rendered, Runnable::run);
    }

    /** The future completes on the event loop. */
    private CompletableFuture<SearchResponse> start(HttpCall call, SearchRequest search, Delivery delivery) {
        if (!(delivery instanceof Delivery.Gradual gradual) || search.control().onlyIfCached()) {
            return call.onLoop(engine.search(search));
        }
        var previews = new Previews(call, gradual, renderer);
        CompletableFuture<SearchResponse> searched = engine.search(search, soFar -> {
            if (soFar.resources().size() < search.plan().listed().size()) {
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
        CompletableFuture<Runnable> rendered = delivery.alreadyRendered(reply)
                .map(CompletableFuture::completedFuture)
                // A large reply may wait for its turn, and its client may not.
                .orElseGet(() -> renderer.render(reply, () -> call.isOver() ? () -> {} : delivery.render(reply)));
        return rendered.thenApply(sending -> () -> {
            sending.run();
            delivery.unchangedUntil().ifPresent(untilMillis -> fastPath.offer(call, search, reply, untilMillis));
        });
    }

    private void sumUp(HttpCall call, SearchRequest search, SearchResponse reply) {
        call.header("Cache-Status", CacheStatus.of(search, reply, clock.millis()));
        if (search.control().onlyIfCached()
                && reply.resources().stream().anyMatch(ResourceResult::isListed)
                && reply.answered().isEmpty()) {
            call.status(GATEWAY_TIMEOUT);
        }
    }
}
