package io.longpole.core.policy;

import java.util.OptionalDouble;

/**
 * How a policy rates one cached query.
 *
 * @param firstToLeave the entries that it values least, and would give up together
 * @param value of those entries, on the policy's own scale; empty if it goes by order alone
 * @param lowestValue the same for whatever is next to leave the cache
 */
public record Standing(ResourceSet firstToLeave, OptionalDouble value, OptionalDouble lowestValue) {
    static Standing valued(long firstToLeave, double value, double lowestValue) {
        return new Standing(ResourceSet.ofBits(firstToLeave), OptionalDouble.of(value), OptionalDouble.of(lowestValue));
    }

    static Standing unvalued(ResourceSet firstToLeave) {
        return new Standing(firstToLeave, OptionalDouble.empty(), OptionalDouble.empty());
    }
}
