package io.longpole.broker.page;

import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Status;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.request.SearchWait;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * How each resource fared, as bars on one scale: the time waited for a call, or the time that a cached answer once took.
 *
 * @param waited the time of the long pole, or the sum of those of several tiers; empty if nothing was waited for
 * @param saved how much longer the wait would have been with no cache, or empty
 */
record ResourceTimings(List<Row> rows, long cached, String waited, String saved) {
    static final String AWAITED = "waiting";

    /** One resource. Its bar is a percentage of the longest. */
    record Row(String name, String status, String time, String note, long bar, boolean isLongPole) {}

    static ResourceTimings of(SearchRequest search, SearchResponse reply, long nowMillis) {
        List<ResourceResult> outcomes = reply.resources();
        boolean isComplete = outcomes.size() == search.plan().listed().size();
        Optional<SearchWait> wait = isComplete ? Optional.of(new SearchWait(search, outcomes)) : Optional.empty();
        List<ResourceResult> longPoles = wait.map(SearchWait::longPoles).orElse(List.of()).stream()
                .filter(outcome -> !isCached(outcome)
                        && outcome.status() != Status.SUSPENDED
                        && outcome.status() != Status.SKIPPED)
                .toList();
        long scale =
                outcomes.stream().mapToLong(ResourceTimings::barMillis).max().orElse(0);

        List<Row> rows = search.plan().listed().stream()
                .filter(resource -> outcomes.stream()
                        .noneMatch(outcome ->
                                !outcome.isListed() && outcome.resource().equals(resource.name())))
                .map(resource -> outcomes.stream()
                        .filter(outcome -> outcome.resource().equals(resource.name()))
                        .findFirst()
                        .map(outcome -> row(outcome, scale, longPoles.contains(outcome), nowMillis))
                        .orElseGet(() -> new Row(resource.name(), AWAITED, "", "", 100, false)))
                .toList();
        long saved = wait.map(known -> known.saved().toMillis()).orElse(0L);
        return new ResourceTimings(
                rows,
                outcomes.stream().filter(ResourceTimings::isCached).count(),
                longPoles.isEmpty() ? "" : time(wait.orElseThrow().actual().toMillis()),
                saved > 0 ? time(saved) : "");
    }

    private static Row row(ResourceResult outcome, long scale, boolean isLongPole, long nowMillis) {
        String note = "";
        if (outcome instanceof ResourceResult.Unanswered unanswered) {
            note = unanswered.reason().equals(outcome.status().label()) ? "" : unanswered.reason();
        } else if (outcome instanceof ResourceResult.Answered answered && isCached(outcome)) {
            note = "%s when fetched, %s"
                    .formatted(
                            time(barMillis(outcome)),
                            age(nowMillis - answered.entry().storedAtMillis()));
        }
        return new Row(
                outcome.resource(),
                outcome.status().label(),
                time(outcome.took().toMillis()),
                note,
                Math.max(2, 100 * barMillis(outcome) / Math.max(1, scale)),
                isLongPole);
    }

    private static boolean isCached(ResourceResult outcome) {
        return outcome instanceof ResourceResult.Answered answered && answered.isStraightFromTheCache();
    }

    private static long barMillis(ResourceResult outcome) {
        return isCached(outcome) && outcome instanceof ResourceResult.Answered answered
                ? Math.round(answered.entry().latencyMillis())
                : outcome.took().toMillis();
    }

    private static String time(long millis) {
        return millis < 1_000 ? millis + " ms" : String.format(Locale.ROOT, "%.1f s", millis / 1e3);
    }

    private static String age(long millis) {
        Duration age = Duration.ofMillis(millis);
        if (age.toHours() > 0) {
            return age.toDays() > 0 ? age.toDays() + " d ago" : age.toHours() + " h ago";
        }
        return age.toMinutes() > 0 ? age.toMinutes() + " min ago" : "just now";
    }
}
