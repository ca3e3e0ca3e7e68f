package io.longpole.broker.front.searxng;

import io.longpole.broker.http.Delivery;
import io.longpole.broker.http.HttpCall;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import java.time.Clock;
import java.util.Optional;
import java.util.OptionalLong;

/** Sends one search's reply as SearXNG's JSON. */
final class JsonDelivery implements Delivery {
    private final HttpCall call;
    private final SearchRequest search;
    private final Clock clock;
    private volatile OptionalLong unchangedUntil = OptionalLong.empty();

    JsonDelivery(HttpCall call, SearchRequest search, Clock clock) {
        this.call = call;
        this.search = search;
        this.clock = clock;
    }

    @Override
    public Runnable render(SearchResponse reply) {
        return reply.slot()
                .map(slot -> sending(RenderedReply.renderInto(slot, search, reply, clock.millis())))
                .orElseGet(() -> call.sending(JsonReply.render(search, reply, clock.millis())));
    }

    @Override
    public Optional<Runnable> alreadyRendered(SearchResponse reply) {
        return reply.slot()
                .flatMap(slot -> RenderedReply.in(slot, search))
                .filter(rendered -> clock.millis() < rendered.untilMillis() && rendered.isSmall())
                .map(this::sending);
    }

    @Override
    public OptionalLong unchangedUntil() {
        return unchangedUntil;
    }

    private Runnable sending(RenderedReply rendered) {
        if (rendered.isSmall()) {
            unchangedUntil = OptionalLong.of(rendered.untilMillis());
        }
        return call.sending(rendered.body());
    }
}
