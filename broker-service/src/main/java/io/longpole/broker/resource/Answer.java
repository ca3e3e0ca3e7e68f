package io.longpole.broker.resource;

import io.longpole.broker.connector.Result;
import java.time.Duration;
import java.util.List;

/** How a call to a resource ended. */
public sealed interface Answer {
    Duration took();

    /** The resource answered in full, if perhaps with nothing. */
    record Found(List<Result> results, Duration took) implements Answer {}

    /** The reason is fit to show to any client: it holds no URL and no text from the resource. */
    record Failed(Failure kind, String reason, Duration took) implements Answer {}

    /** The ways in which a call fails. */
    enum Failure {
        ERROR,
        TIMEOUT,
        /** No call was made, because the resource's breaker is open. */
        SUSPENDED
    }
}
