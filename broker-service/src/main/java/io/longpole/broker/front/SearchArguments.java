package io.longpole.broker.front;

import io.longpole.engine.routing.Selection;
import io.longpole.engine.upstream.Filters;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * What a client asks for, in any front's words. What it did not set is empty.
 *
 * @param query normalised, and within its limit
 */
public record SearchArguments(
        String query,
        Selection selection,
        int page,
        OptionalInt count,
        String language,
        String safeSearch,
        String timeRange,
        Filters filters,
        Optional<Duration> waitLimit) {}
