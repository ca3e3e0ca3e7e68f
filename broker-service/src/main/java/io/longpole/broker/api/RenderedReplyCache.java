package io.longpole.broker.api;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.longpole.broker.merge.MergedResult;
import io.longpole.broker.search.Outcome;
import io.longpole.broker.search.Reply;
import io.longpole.broker.search.Search;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Keeps the JSON of near hits, so that a hot query is written and compressed once a second, which is as often as the ages
 * in it change.
 *
 * <p>The key is the identity of the list of results, which all near hits of one reply share. So a body can reach only those
 * whom the near cache has just given the same reply, and a purge needs nothing from here.
 */
final class RenderedReplyCache {
    private static final long MAX_BYTES = 32 << 20;

    private final Cache<List<MergedResult>, Rendered> bodies = Caffeine.newBuilder()
            .weakKeys()
            .expireAfterWrite(Duration.ofSeconds(1))
            .maximumWeight(MAX_BYTES)
            .weigher((List<MergedResult> results, Rendered rendered) ->
                    rendered.body().plain().length())
            .executor(Runnable::run)
            .build();

    private record Rendered(String query, List<Outcome> outcomes, Body body) {}

    Body json(Search search, Reply reply, long nowMillis) {
        return kept(search, reply).orElseGet(() -> {
            Body body = JsonReply.render(search, reply, nowMillis);
            if (reply.near()) {
                bodies.put(reply.results(), new Rendered(search.shownQuery(), reply.outcomes(), body));
            }
            return body;
        });
    }

    Optional<Body> kept(Search search, Reply reply) {
        Rendered known = reply.near() ? bodies.getIfPresent(reply.results()) : null;
        // Under fold-case, spellings of a query share a reply.
        return known != null
                        && known.query().equals(search.shownQuery())
                        && known.outcomes().equals(reply.outcomes())
                ? Optional.of(known.body())
                : Optional.empty();
    }
}
