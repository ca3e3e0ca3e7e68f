package io.longpole.broker.front.searxng;

import static io.netty.handler.codec.http.HttpResponseStatus.NO_CONTENT;

import io.longpole.broker.http.Body;
import io.longpole.broker.http.Delivery;
import io.longpole.broker.http.Endpoint;
import io.longpole.broker.http.Front;
import io.longpole.broker.http.HttpCall;
import io.longpole.broker.http.SearchRunner;
import io.longpole.engine.request.SearchRequest;
import io.longpole.input.BadInputException;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** The endpoints that search. */
@Singleton
class SearchApi implements Front {
    private final SearchParser parser;
    private final SearchRunner runner;
    private final PageApi pages;
    private final Clock clock;

    SearchApi(SearchParser parser, SearchRunner runner, PageApi pages, Clock clock) {
        this.parser = parser;
        this.runner = runner;
        this.pages = pages;
        this.clock = clock;
    }

    @Override
    public Map<Endpoint, Consumer<HttpCall>> handlers() {
        return Map.of(Endpoint.SEARCH, this::search, Endpoint.STREAM, this::stream);
    }

    private void search(HttpCall call) {
        switch (Param.FORMAT.keywordIn(call.form()).orElse("html")) {
            case "json" -> run(call, search -> new JsonDelivery(call, search, clock));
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

    private void stream(HttpCall call) {
        if (!Param.FORMAT.keywordIn(call.form()).orElse("json").equals("json")) {
            throw new BadInputException("format must be json in a stream");
        }
        if (EventStream.isReconnecting(call)) {
            call.status(NO_CONTENT).end();
        } else {
            run(call, search -> new EventStream(call, search, clock));
        }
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
        runner.run(call, search, deliveries.apply(search));
    }
}
