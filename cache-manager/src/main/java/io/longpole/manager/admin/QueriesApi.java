package io.longpole.manager.admin;

import static io.longpole.manager.admin.CacheApi.promptly;

import io.longpole.core.query.QueryText;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.Settings;
import io.longpole.manager.lookup.Lookup;
import io.longpole.manager.lookup.LookupService;
import io.longpole.service.Form;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.ParameterIn;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;

/** Shows what is cached for a query. Looking is no request, and so changes neither its frequency nor its value. */
@Path("/api/queries")
@Produces(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = "adminToken")
public class QueriesApi {
    private final LookupService lookups;
    private final CacheSettings cache;

    QueriesApi(LookupService lookups, Settings settings) {
        this.lookups = lookups;
        this.cache = settings.cache();
    }

    @GET
    @Operation(summary = "A query's entries, their cost, and how the policy rates them")
    @Parameter(name = "q", in = ParameterIn.QUERY, required = true, schema = @Schema(type = SchemaType.STRING))
    public Uni<Lookup> find(@Context HttpServerRequest request) {
        String text = Form.of(request.query())
                .get("q")
                .map(cache::canonical)
                .filter(query -> !query.isEmpty() && !QueryText.isTooLong(query))
                .orElseThrow(
                        () -> new BadInputException("q must have from 1 to " + QueryText.MAX_LENGTH + " characters"));
        return promptly(lookups.find(text));
    }
}
