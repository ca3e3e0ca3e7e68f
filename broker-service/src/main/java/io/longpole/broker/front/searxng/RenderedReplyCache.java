package io.longpole.broker.front.searxng;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.longpole.broker.http.Body;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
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

    private record Rendered(String query, List<ResourceResult> resources, Body body) {}

    Body json(SearchRequest search, SearchResponse reply, long nowMillis) {
        return kept(search, reply).orElseGet(() -> {
            Body body = JsonReply.render(search, reply, nowMillis);
            if (reply.near() && search.isWholeFirstPage()) {
                bodies.put(reply.results(), new Rendered(search.shownQuery(), reply.resources(), body));
            }
            return body;
        });
    }

    Optional<Body> kept(SearchRequest search, SearchResponse reply) {
        Rendered known = reply.near() ? bodies.getIfPresent(reply.results()) : null;
        // Under fold-case, spellings of a query share a reply.
        return known != null
                        && known.query().equals(search.shownQuery())
                        && known.resources().equals(reply.resources())
                ? Optional.of(known.body())
                : Optional.empty();
    }
}
