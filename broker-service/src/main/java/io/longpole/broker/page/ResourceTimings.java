package io.longpole.broker.page;

import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Status;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How each resource fared, as bars on one scale: the time waited for a call, or the time that a cached answer once took.
 *
 * @param waited the time of the long pole, or empty if nothing was waited for
 * @param saved how much longer the slowest cached answer would have made the wait, or empty
 */
record ResourceTimings(List<Row> rows, long cached, String waited, String saved) {
    static final String AWAITED = "waiting";

    /** One resource. Its bar is a percentage of the longest. */
    record Row(String name, String status, String time, String note, long bar, boolean isLongPole) {}

    static ResourceTimings of(SearchRequest search, SearchResponse reply, long nowMillis) {
        List<ResourceResult> outcomes = reply.resources();
        boolean isComplete = outcomes.size() == search.resources().size();
        Optional<ResourceResult> longPole = outcomes.stream()
                .filter(outcome -> isComplete && !isCached(outcome) && outcome.status() != Status.SUSPENDED)
                .max(Comparator.comparing(ResourceResult::took));
        long scale =
                outcomes.stream().mapToLong(ResourceTimings::barMillis).max().orElse(0);
        long waited = longPole.map(outcome -> outcome.took().toMillis()).orElse(0L);
        List<Row> rows = search.resources().stream()
                .map(resource -> outcomes.stream()
                        .filter(outcome -> outcome.resource().equals(resource.name()))
                        .findFirst()
                        .map(outcome -> row(outcome, scale, longPole.equals(Optional.of(outcome)), nowMillis))
                        .orElseGet(() -> new Row(resource.name(), AWAITED, "", "", 100, false)))
                .toList();
        long saved = isComplete ? uncachedMillis(search, outcomes) - waited : 0;
        return new ResourceTimings(
                rows,
                outcomes.stream().filter(ResourceTimings::isCached).count(),
                longPole.isPresent() ? time(waited) : "",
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

    /** However slow a resource is, no request waits for it past its limit. */
    private static long uncachedMillis(SearchRequest search, List<ResourceResult> all) {
        return IntStream.range(0, all.size())
                .mapToLong(i -> Math.min(
                        barMillis(all.get(i)),
                        search.waitFor(search.resources().get(i)).toMillis()))
                .max()
                .orElse(0);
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
