package io.longpole.broker.front.searxng;

import io.longpole.broker.http.Body;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import java.util.Optional;

/**
 * The JSON of a reply from the near cache. Only the entries' ages at its end change, so the results are written once, and the whole
 * is put together and compressed once a second.
 *
 * @param query under {@code fold-case}, spellings of a query share a reply
 * @param resultsLength how much of the body comes before the resources
 */
record RenderedReply(String query, Body body, int resultsLength, long untilMillis) {
    /** The body, if it needs no work. */
    static Optional<Body> ready(SearchRequest search, SearchResponse reply, long nowMillis) {
        return kept(search, reply).filter(kept -> nowMillis < kept.untilMillis).map(RenderedReply::body);
    }

    static Body render(SearchRequest search, SearchResponse reply, long nowMillis) {
        JsonBytes json = kept(search, reply)
                .map(kept -> JsonBytes.startingWith(kept.body.plain(), kept.resultsLength))
                .orElseGet(() -> JsonReply.results(search, reply));
        int resultsLength = json.size();
        Body body = JsonReply.withResources(json, reply, nowMillis);
        // The ages may lag by less than a second, or each resource would have it renewed at a moment of its own.
        reply.slot()
                .ifPresent(slot ->
                        slot.put(new RenderedReply(search.shownQuery(), body, resultsLength, nowMillis + 1_000)));
        return body;
    }

    private static Optional<RenderedReply> kept(SearchRequest search, SearchResponse reply) {
        return reply.slot()
                .flatMap(slot -> slot.get(RenderedReply.class))
                .filter(kept -> kept.query.equals(search.shownQuery()));
    }
}
