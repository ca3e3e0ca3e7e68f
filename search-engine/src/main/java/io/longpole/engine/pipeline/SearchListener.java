package io.longpole.engine.pipeline;

import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Hears of each search as it ends, on its event loop. */
@FunctionalInterface
public interface SearchListener {
    /** The late results are those of the calls that had not ended when the reply left. They complete on any thread. */
    void onSearchEnd(RequestContext context, SearchResponse response, List<CompletableFuture<ResourceResult>> late);
}
