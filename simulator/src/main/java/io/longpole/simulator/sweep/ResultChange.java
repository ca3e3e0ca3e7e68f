package io.longpole.simulator.sweep;

import java.time.Duration;
import java.util.Optional;

/**
 * A model of how results change, since no log records that. Each of an answer's ten results gives way to another at a random
 * moment, independently of the others and of the query.
 *
 * @param lifetime the mean time until a result does so
 * @param maxTtl up to which the TTL is learned, from the scenario's own
 * @param minAgreement from 0 to 1
 */
public record ResultChange(Duration lifetime, Optional<Duration> maxTtl, double minAgreement) {

    /** The share of an entry's results that a new call would give too, on average. */
    double agreementAt(long ageMillis) {
        return Math.exp(-(double) ageMillis / (double) lifetime.toMillis());
    }
}
