package io.longpole.engine.fetch;

import io.longpole.engine.guard.CallResult;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.ResourceResult;
import io.longpole.input.settings.ClientSettings;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A request's part in a call: it leads the call and must have the answer stored, or it has joined another's. */
public final class Call {
    final FillPermit permit;
    final boolean isLeader;

    Call(FillPermit permit, boolean isLeader) {
        this.permit = permit;
        this.isLeader = isLeader;
    }

    public Resource resource() {
        return permit.resource();
    }

    public boolean isLeader() {
        return isLeader;
    }

    /** Its result, for a request that has waited since a moment. It completes on any thread, and never fails. */
    public CompletableFuture<ResourceResult> resultSince(long startNanos) {
        return permit.result()
                .thenApply(ended ->
                        ended.resultAfter(Duration.ofNanos(Math.max(0, ended.endNanos() - startNanos)), isLeader));
    }

    /** Whether the finished call was refused for the budget of another client, so that this one may still make it. */
    public boolean wasRefusedToAnother(Optional<ClientSettings> client) {
        return permit.result().join() instanceof FetchResult.Failed failed
                && failed.failure().kind() == CallResult.Failure.CLIENT_BUDGET
                && !permit.client().equals(client);
    }

    /** Lets other brokers have the answer of a finished call before it is written. */
    public void showEarly(Duration untilWritten) {
        if (isLeader) {
            permit.showEarly(untilWritten);
        }
    }
}
