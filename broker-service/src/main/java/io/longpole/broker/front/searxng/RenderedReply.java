package io.longpole.broker.front.searxng;

import io.longpole.broker.http.Body;
import io.longpole.broker.http.BodyPrefix;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.time.Workers;
import java.util.Optional;

/**
 * The JSON of a reply from the near cache. Only the entries' ages at its end change, so the results are written and compressed
 * once, and the end once a second.
 *
 * @param query under {@code fold-case}, spellings of a query share a reply
 */
record RenderedReply(String query, BodyPrefix results, Body body, long untilMillis) {
    /** The rendering, if it needs no work and is small enough to compress on an event loop. */
    static Optional<RenderedReply> ready(SearchRequest search, SearchResponse reply, long nowMillis) {
        return kept(search, reply)
                .filter(kept ->
                        nowMillis < kept.untilMillis && kept.body.plain().length() <= Workers.MAX_INLINE_BYTES);
    }

    static Body render(SearchRequest search, SearchResponse reply, long nowMillis) {
        if (reply.slot().isEmpty()) {
            return JsonReply.render(search, reply, nowMillis);
        }
        BodyPrefix results = kept(search, reply)
                .map(RenderedReply::results)
                .orElseGet(() -> new BodyPrefix(JsonReply.results(search, reply).toArray()));
        Body body = results.followedBy(
                Body.JSON, JsonReply.resources(reply, nowMillis).toArray());
        // The ages may lag by less than a second, or each resource would have it renewed at a moment of its own.
        reply.slot().get().put(new RenderedReply(search.shownQuery(), results, body, nowMillis + 1_000));
        return body;
    }

    private static Optional<RenderedReply> kept(SearchRequest search, SearchResponse reply) {
        return reply.slot()
                .flatMap(slot -> slot.get(RenderedReply.class))
                .filter(kept -> kept.query.equals(search.shownQuery()));
    }
}
