package io.longpole.manager.admin;

import static io.longpole.manager.admin.CacheApi.promptly;

import io.longpole.input.settings.Settings;
import io.longpole.manager.eviction.PolicyConfig;
import io.longpole.manager.shadow.Savings;
import io.longpole.manager.shadow.SavingsCounters;
import io.longpole.store.AdminOverrides;
import io.longpole.store.CacheStore;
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
        return promptly(store.overrides()
                .map(overrides -> PolicyConfig.of(overrides, settings.cache()))
                .chain(config -> store.notes(SavingsCounters.NOTE)
                        .map(notes -> Savings.of(notes, config.label(), config.policy(), config.capacity()))));
    }

    @DELETE
    @Operation(summary = "Starts the count again, leaving every cache as it is")
    public Uni<Void> reset() {
        return promptly(store.override(Map.of(
                        AdminOverrides.Field.SHADOWS_RESET, UUID.randomUUID().toString())))
                .replaceWithVoid();
    }
}
