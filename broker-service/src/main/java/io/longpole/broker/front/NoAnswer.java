package io.longpole.broker.front;

import static java.util.stream.Collectors.joining;

import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchResponse;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Why no resource answered a search. An agent would take an empty list for "nothing matches", so its fronts make this an error.
 *
 * @param message names each resource with its reason
 */
public record NoAnswer(Cause cause, String message) {
    /** Where resources differ, the first of these counts, since trying again may then help. */
    public enum Cause {
        TIMEOUT,
        FAILURE,
        BUDGET,
        QUERY,
        FORBIDDEN
    }

    public static Optional<NoAnswer> in(SearchResponse reply) {
        List<ResourceResult.Unanswered> missing = reply.missing();
        if (!reply.answered().isEmpty() || !reply.results().isEmpty() || missing.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new NoAnswer(
                Collections.min(missing.stream().map(NoAnswer::causeOf).toList()),
                "no resource answered: "
                        + missing.stream().map(NoAnswer::describe).collect(joining("; "))));
    }

    public static String describe(ResourceResult.Unanswered result) {
        return result.resource() + " (" + result.reason() + ")";
    }

    private static Cause causeOf(ResourceResult.Unanswered result) {
        return switch (result.phase()) {
            case TIMED_OUT, NOT_CACHED -> Cause.TIMEOUT;
            case NO_BUDGET -> Cause.BUDGET;
            case UNSUITABLE -> Cause.QUERY;
            case NOT_ALLOWED -> Cause.FORBIDDEN;
            default -> Cause.FAILURE;
        };
    }
}
