package io.longpole.engine.fetch;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.RequestContext;
import io.longpole.engine.request.ResourceResult;
import java.time.Duration;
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

    /** It completes on any thread, and never fails. */
    public CompletableFuture<ResourceResult> resultFor(RequestContext context) {
        return permit.result().thenApply(ended -> ended.resultFor(context, isLeader));
    }

    /** Lets other brokers have the answer of a finished call before it is written. */
    public void showEarly(Duration untilWritten) {
        if (isLeader) {
            permit.showEarly(untilWritten);
        }
    }
}
