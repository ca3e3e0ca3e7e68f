package io.longpole.manager.admin;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.PathItem;

/** Tells the OpenAPI document what the methods' signatures hide or misstate. */
@OpenApiFilter
public class OpenApiCorrections implements OASFilter {
    @Override
    public PathItem filterPathItem(PathItem path) {
        path.getOperations().forEach((method, operation) -> {
            operation
                    .getResponses()
                    .addAPIResponse(
                            "401", OASFactory.createAPIResponse().description("The admin token is missing or wrong"));
            // A purge reads its body only to refuse it.
            if (method == PathItem.HttpMethod.DELETE) {
                operation.setRequestBody(null);
            }
        });
        return path;
    }
}
