package io.longpole.broker.search;

import io.longpole.broker.merge.MergedResult;
import java.util.List;

/**
 * What the resources gave to a search.
 *
 * @param outcomes one for each resource asked, in the order of the settings; a reply in progress leaves out the awaited
 * @param stored whether the request put an entry into the store
 * @param near whether the reply came from the broker's own memory
 */
public record Reply(List<MergedResult> results, List<Outcome> outcomes, boolean stored, boolean near) {
    /** The outcomes that brought results. */
    public List<Outcome.Answered> answered() {
        return outcomes.stream()
                .filter(Outcome.Answered.class::isInstance)
                .map(Outcome.Answered.class::cast)
                .toList();
    }

    /** When the first of its entries stops being fresh. */
    public long expiresAtMillis() {
        long first = Long.MAX_VALUE;
        for (Outcome outcome : outcomes) {
            if (outcome instanceof Outcome.Answered answered) {
                first = Math.min(first, answered.entry().freshUntilMillis());
            }
        }
        return first;
    }
}
