package io.longpole.input.settings;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * How hard a resource may be pressed.
 *
 * @param rate for all brokers together
 * @param concurrency how many calls each broker may have under way
 * @param retries how often a call may be repeated, where that is safe
 * @param refreshBudget the calls that all brokers together may spend on entries about to expire; empty for none
 * @param budget for its fees, whichever clients cause them
 */
public record CallLimits(
        Optional<Rate> rate, int concurrency, int retries, Optional<Rate> refreshBudget, Optional<Budget> budget) {
    static final List<String> KEYS = List.of("rate-limit", "concurrency-limit", "retries", "refresh-ahead", "budget");

    /** As many as a broker has connections to one resource. */
    private static final int MAX_CONCURRENCY = 1_024;

    private static final int MAX_RETRIES = 3;
    private static final Rate DEFAULT_REFRESH_BUDGET = new Rate(30, Duration.ofMinutes(1));

    static CallLimits read(Section resource, boolean refreshesByDefault) {
        return new CallLimits(
                resource.optional("rate-limit", CallLimits::rateOrNone).flatMap(rate -> rate),
                resource.optional("concurrency-limit", Values.wholeNumber(1, MAX_CONCURRENCY))
                        .orElse(MAX_CONCURRENCY),
                resource.optional("retries", Values.wholeNumber(0, MAX_RETRIES)).orElse(1),
                resource.optional("refresh-ahead", CallLimits::rateOrNone)
                        .orElse(refreshesByDefault ? Optional.of(DEFAULT_REFRESH_BUDGET) : Optional.empty()),
                Budget.read(resource));
    }

    private static Optional<Rate> rateOrNone(String text) {
        return text.matches("(?i)off|false|no") ? Optional.empty() : Optional.of(Rate.parse(text));
    }
}
