package io.longpole.manager.admin;

import static io.longpole.manager.admin.CacheApi.promptly;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import io.longpole.engine.store.SuspensionNotice;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.Settings;
import io.longpole.service.Form;
import io.longpole.store.SharedSuspensions;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.jspecify.annotations.Nullable;

/** Shows why resources are suspended, and lifts their suspensions. */
@Path("/api/suspensions")
@Produces(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = "adminToken")
public class SuspensionsApi {
    private final SharedSuspensions suspensions;
    private final List<String> resources;

    record Suspensions(List<Suspension> suspensions) {}

    /** The count of users is null where the resource is suspended for everyone. */
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    record Suspension(String resource, @Nullable Integer users, String cause, String reason, long secondsLeft) {
        static Suspension of(String resource, @Nullable Integer users, SuspensionNotice notice) {
            return new Suspension(
                    resource,
                    users,
                    notice.cause().label(),
                    notice.failure(),
                    notice.left().plusMillis(999).toSeconds());
        }
    }

    record Lifted(int lifted) {}

    SuspensionsApi(SharedSuspensions suspensions, Settings settings) {
        this.suspensions = suspensions;
        this.resources = settings.resourceNames();
    }

    @GET
    @Operation(summary = "The resources that brokers do not call, for everyone or for some users, and why")
    public Uni<Suspensions> list() {
        return promptly(suspensions.list(resources))
                .map(statuses -> new Suspensions(
                        statuses.stream().flatMap(SuspensionsApi::rowsOf).toList()));
    }

    @DELETE
    @Operation(summary = "Lifts a resource's suspensions on every broker")
    @Parameter(name = "resource", in = ParameterIn.QUERY, required = true, schema = @Schema(type = SchemaType.STRING))
    public Uni<Lifted> lift(@Context HttpServerRequest request) {
        Form form = Form.of(request.query());
        if (!form.names().equals(List.of("resource"))) {
            throw new BadInputException("name one resource, as in /api/suspensions?resource=NAME");
        }
        String resource = resources.stream()
                .filter(form.get("resource").orElse("")::equalsIgnoreCase)
                .findFirst()
                .orElseThrow(() -> new BadInputException("resource: expected one of " + String.join(", ", resources)));
        return promptly(suspensions.lift(resource)).map(Lifted::new);
    }

    private static Stream<Suspension> rowsOf(SharedSuspensions.Status status) {
        return Stream.concat(
                status.forEveryone().map(notice -> Suspension.of(status.resource(), null, notice)).stream(),
                status
                        .forIdentity()
                        .map(notice -> Suspension.of(status.resource(), status.identities(), notice))
                        .stream());
    }
}
