package io.longpole.broker.search;

import io.longpole.broker.resource.Answer;
import io.longpole.broker.resource.Resource;
import io.longpole.broker.resource.ResultCodec;
import io.longpole.broker.search.Outcome.Status;
import io.longpole.store.QueryKey;
import io.longpole.store.StoredEntry;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * A finished call, as its leader sees it.
 *
 * @param entry what there is to store: nothing after a failure
 */
record Fetch(Outcome outcome, Optional<StoredEntry> entry) {
    static Fetch of(QueryKey key, Resource resource, Answer answer, Instant now) {
        if (answer instanceof Answer.Found found) {
            StoredEntry entry = StoredEntry.fresh(
                    key,
                    resource.settings(),
                    resource.fingerprint(),
                    ResultCodec.encode(found.results()),
                    found.took(),
                    now);
            return new Fetch(
                    new Outcome.Answered(Status.MISS, found.took(), entry.header(), found.results()),
                    Optional.of(entry));
        }
        var failed = (Answer.Failed) answer;
        Status status = switch (failed.kind()) {
            case ERROR -> Status.ERROR;
            case TIMEOUT -> Status.TIMEOUT;
            case SUSPENDED -> Status.SUSPENDED;
        };
        return new Fetch(
                new Outcome.Unanswered(resource.name(), status, failed.took(), failed.reason()), Optional.empty());
    }

    /** The outcome for a request that joined the call, and has waited this long. */
    Outcome shared(Duration waited) {
        return outcome instanceof Outcome.Answered answered
                ? new Outcome.Answered(Status.COLLAPSED, waited, answered.entry(), answered.results())
                : outcome;
    }
}
