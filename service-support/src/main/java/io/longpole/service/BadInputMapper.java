package io.longpole.service;

import io.longpole.input.BadInputException;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.util.Map;

/** Answers bad input with a 400 that says why. */
@Provider
public class BadInputMapper implements ExceptionMapper<BadInputException> {
    @Override
    public Response toResponse(BadInputException fault) {
        return error(Response.Status.BAD_REQUEST, String.valueOf(fault.getMessage()))
                .build();
    }

    /** The form of every error that a service answers with. */
    public static Response.ResponseBuilder error(Response.Status status, String message) {
        return Response.status(status).type(MediaType.APPLICATION_JSON_TYPE).entity(Map.of("error", message));
    }
}
