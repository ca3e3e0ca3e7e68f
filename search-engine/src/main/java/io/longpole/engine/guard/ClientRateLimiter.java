package io.longpole.engine.guard;

import io.longpole.engine.store.Booking;
import io.longpole.engine.store.StoreAccess;
import io.longpole.input.settings.ClientSettings;
import io.longpole.input.settings.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** Holds each client's searches to its {@code rate-limit}. Thread-safe. */
public final class ClientRateLimiter {
    private final Map<String, SharedRate> rates = new HashMap<>();
    private final StoreAccess access;

    public ClientRateLimiter(Settings settings, StoreAccess access) {
        this.access = access;
        for (ClientSettings client : settings.search().clients()) {
            // No resource's name starts with a colon.
            client.rate()
                    .ifPresent(
                            rate -> rates.put(client.name(), new SharedRate(":client:" + client.name(), rate, access)));
        }
    }

    /** Books one search, if it may start now. The future never fails. */
    public CompletableFuture<Booking> book(ClientSettings client) {
        SharedRate rate = rates.get(client.name());
        return rate == null
                ? CompletableFuture.completedFuture(new Booking(Duration.ZERO, true))
                : rate.book(Duration.ZERO, access.newBudget());
    }
}
