package io.longpole.engine.store;

import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** The stores, with the codec of the entries and the timeout under which they are waited for. */
public record StoreAccess(
        Store store,
        SpendStore spend,
        AgreementStore agreement,
        EntryCodec codec,
        Duration timeout,
        Scheduler scheduler,
        RedisTimeoutBudget.Listener listener) {
    /** For one request, or for one command that no request waits for. */
    public RedisTimeoutBudget newBudget() {
        return new RedisTimeoutBudget(timeout, scheduler, listener);
    }

    /** Watches a command for which no request waits. */
    public void inBackground(CompletableFuture<Void> command) {
        var unused = newBudget().tell(command);
    }
}
