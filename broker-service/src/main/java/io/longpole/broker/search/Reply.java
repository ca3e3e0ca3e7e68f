package io.longpole.broker.search;

import io.longpole.broker.merge.MergedResult;
import io.longpole.broker.merge.Merger;
import java.util.List;

/**
 * The answer to a search.
 *
 * @param outcomes one for each resource asked, in the order of the settings
 * @param stored whether the request put an entry into the store
 * @param near whether the reply came from the broker's own memory
 */
public record Reply(List<MergedResult> results, List<Outcome> outcomes, boolean stored, boolean near) {
    static Reply merge(List<Outcome> outcomes, boolean stored) {
        var merger = new Merger();
        for (Outcome outcome : outcomes) {
            if (outcome instanceof Outcome.Answered answered) {
                merger.add(answered.resource(), answered.results());
            }
        }
        return new Reply(merger.ranked(), outcomes, stored, false);
    }

    /** The outcomes that brought results. */
    public List<Outcome.Answered> answered() {
        return outcomes.stream()
                .filter(Outcome.Answered.class::isInstance)
                .map(Outcome.Answered.class::cast)
                .toList();
    }

    /** When the first of its entries expires. */
    public long expiresAtMillis() {
        return answered().stream()
                .mapToLong(outcome -> outcome.entry().expiresAtMillis())
                .min()
                .orElse(Long.MAX_VALUE);
    }
}
