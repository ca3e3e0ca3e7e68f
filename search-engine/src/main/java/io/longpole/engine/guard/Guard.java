package io.longpole.engine.guard;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;

/** One layer around a resource. It refuses a call, or passes it on to the next layer. The future never fails. */
@FunctionalInterface
interface Guard {
    CompletableFuture<CallResult> call(Invocation call);

    static CompletableFuture<CallResult> refuse(String reason) {
        return completedFuture(new CallResult.Failed(CallResult.Failure.SUSPENDED, reason));
    }
}
