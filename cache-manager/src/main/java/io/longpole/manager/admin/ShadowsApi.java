package io.longpole.manager.admin;

import static io.longpole.manager.admin.CacheApi.promptly;

import io.longpole.input.settings.Settings;
import io.longpole.manager.eviction.Regime;
import io.longpole.manager.shadow.Ledger;
import io.longpole.manager.shadow.Savings;
import io.longpole.store.CacheStore;
import io.longpole.store.Choice;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.Map;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;

/** Reports the shadows of all shards, whichever managers run them. */
@Path("/api/shadows")
@Produces(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = "adminToken")
public class ShadowsApi {
    private final CacheStore store;
    private final Settings settings;

    ShadowsApi(CacheStore store, Settings settings) {
        this.store = store;
        this.settings = settings;
    }

    @GET
    @Operation(summary = "What the cache has saved, and what other policies and sizes would have")
    public Uni<Savings> savings() {
        return promptly(store.choice()
                .map(choice -> Regime.of(choice, settings.cache()))
                .chain(regime -> store.notes(Ledger.NOTE)
                        .map(notes -> Savings.of(notes, regime.label(), regime.policy(), regime.capacity()))));
    }

    @DELETE
    @Operation(summary = "Starts the count again, leaving every cache as it is")
    public Uni<Void> reset() {
        return promptly(store.choose(
                        Map.of(Choice.Field.SHADOWS_RESET, UUID.randomUUID().toString())))
                .replaceWithVoid();
    }
}
