package io.longpole.broker.api;

import static io.netty.handler.codec.http.HttpResponseStatus.GATEWAY_TIMEOUT;
import static io.netty.handler.codec.http.HttpResponseStatus.NO_CONTENT;

import io.longpole.engine.pipeline.SearchEngine;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.time.Workers;
import io.longpole.input.BadInputException;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** The search routes. */
@Singleton
class SearchApi {
    private final SearchEngine engine;
    private final SearchParser parser;
    private final LoadShedder loadShedder;
    private final Renderer renderer;
    private final PageApi pages;
    private final Clock clock;
    private final RenderedReplyCache renderedReplies = new RenderedReplyCache();

    SearchApi(
            SearchEngine engine,
            SearchParser parser,
            LoadShedder loadShedder,
            Renderer renderer,
            PageApi pages,
            Clock clock) {
        this.engine = engine;
        this.parser = parser;
        this.loadShedder = loadShedder;
        this.renderer = renderer;
        this.pages = pages;
        this.clock = clock;
    }

    void search(HttpCall call) {
        switch (Param.FORMAT.keywordIn(call.form()).orElse("html")) {
            case "json" -> run(call, search -> asJson(call, search));
            case "rss" -> {
                String origin = call.origin();
                run(call, search -> reply -> call.sending(RssReply.render(origin, search, reply)));
            }
            case "csv" -> run(call, search -> reply -> asDownload(call, CsvReply.render(reply)));
            case "html" -> {
                if (!pages.servesEmptyForm(call)) {
                    run(call, search -> pages.delivery(call, search));
                }
            }
            default -> throw new BadInputException("format must be html, json, csv or rss");
        }
    }

    void stream(HttpCall call) {
        if (!Param.FORMAT.keywordIn(call.form()).orElse("json").equals("json")) {
            throw new BadInputException("format must be json in a stream");
        }
        if (EventStream.isReconnecting(call)) {
            call.status(NO_CONTENT).end();
        } else {
            run(call, search -> new EventStream(call, search, clock));
        }
    }

    private Delivery asJson(HttpCall call, SearchRequest search) {
        return new Delivery() {
            @Override
            public Runnable render(SearchResponse reply) {
                return call.sending(renderedReplies.json(search, reply, clock.millis()));
            }

            @Override
            public Optional<Runnable> alreadyRendered(SearchResponse reply) {
                return renderedReplies
                        .kept(search, reply)
                        .filter(body -> body.plain().length() <= Workers.MAX_INLINE_BYTES)
                        .map(call::sending);
            }
        };
    }

    private static Runnable asDownload(HttpCall call, Body csv) {
        Runnable sending = call.sending(csv);
        return () -> {
            call.header("Content-Disposition", "attachment; filename=results.csv");
            sending.run();
        };
    }

    private void run(HttpCall call, Function<SearchRequest, Delivery> deliveries) {
        SearchRequest search = parser.parse(call);
        Delivery delivery = deliveries.apply(search);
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
