package io.longpole.engine.pipeline;

import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.store.SpendStore;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Counts the fee of each answer that needed no call of its own, for its resource and its client. */
record SavedFees(SpendStore spend) implements SearchListener {

    @Override
    public void onSearchEnd(
            RequestContext context, SearchResponse response, List<CompletableFuture<ResourceResult>> late) {
        for (ResourceResult result : response.resources()) {
            if (result.source().settings().fee() > 0 && result.savedACall()) {
                spend.add(
                        SpendStore.Counter.SAVED,
                        result.source().chargeTo(context.request().client()));
            }
        }
    }
}
