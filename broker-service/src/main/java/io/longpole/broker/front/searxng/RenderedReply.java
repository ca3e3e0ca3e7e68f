package io.longpole.broker.front.searxng;

import io.longpole.broker.http.Body;
import io.longpole.broker.http.BodyPrefix;
import io.longpole.engine.request.RenderingSlot;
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
    static Optional<RenderedReply> in(RenderingSlot slot, SearchRequest search) {
        return slot.get(RenderedReply.class).filter(kept -> kept.query.equals(search.shownQuery()));
    }

    static RenderedReply renderInto(RenderingSlot slot, SearchRequest search, SearchResponse reply, long nowMillis) {
        BodyPrefix results = in(slot, search)
                .map(RenderedReply::results)
                .orElseGet(() -> new BodyPrefix(JsonReply.results(search, reply).toArray()));
        Body body = results.followedBy(
                Body.JSON, JsonReply.resources(reply, nowMillis).toArray());
        // The ages may lag by less than a second, or each resource would have it renewed at a moment of its own.
        var rendered = new RenderedReply(search.shownQuery(), results, body, nowMillis + 1_000);
        slot.put(rendered);
        return rendered;
    }

    /** Whether an event loop may compress it and copy it in one piece. */
    boolean isSmall() {
        return body.plain().length() <= Workers.MAX_INLINE_BYTES;
    }
}
