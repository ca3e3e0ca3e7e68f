package io.longpole.manager.admin;

import static io.longpole.manager.admin.CacheApi.promptly;

import io.longpole.manager.freshness.LearnedTtls;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;

/** Shows how long each resource's answers stay true. */
@Path("/api/freshness")
@Produces(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = "adminToken")
public class FreshnessApi {
    private final LearnedTtls ttls;

    record AllFreshness(List<LearnedTtls.ResourceFreshness> resources) {}

    FreshnessApi(LearnedTtls ttls) {
        this.ttls = ttls;
    }

    @GET
    @Operation(summary = "Each resource's TTL in force, and how well entries of each age agreed with new calls")
    public Uni<AllFreshness> freshness() {
        return promptly(ttls.read()).map(AllFreshness::new);
    }
}
