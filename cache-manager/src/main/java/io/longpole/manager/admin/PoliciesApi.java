package io.longpole.manager.admin;

import io.longpole.core.policy.Policies;
import io.longpole.input.settings.Settings;
import io.longpole.simulator.sweep.Contenders;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;

/** Names the policies, for a form to offer. */
@Path("/api/policies")
@Produces(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = "adminToken")
public class PoliciesApi {
    private final boolean hasTrainingLog;

    /** Those that this cache can change to, and those that a simulation takes. Neither lists the hybrids. */
    record PolicyNames(List<String> live, List<String> simulated) {}

    PoliciesApi(Settings settings) {
        this.hasTrainingLog = settings.cache().policies().training().isPresent();
    }

    @GET
    @Operation(summary = "The names of the policies")
    public PolicyNames names() {
        List<String> live = Policies.names().stream()
                .filter(name -> !Policies.isBound(name) && (hasTrainingLog || !Policies.needsTraining(name)))
                .toList();
        return new PolicyNames(live, Contenders.names());
    }
}
