package io.longpole.system;

import static io.longpole.system.RecordingResources.PAID;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import io.longpole.system.History.Answer;
import io.longpole.system.History.Call;
import io.longpole.system.History.Purge;
import io.longpole.system.History.Search;
import io.longpole.system.History.Span;
import java.time.Duration;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Holds a finished run against the promises of docs/troubleshooting.md and docs/routes.md.
 *
 * <p>The clients' spans hold the true ones, so a busy machine can hide a fault, but not feign one. The one exception is
 * {@link #UNSHARED}.
 */
final class HistoryChecks {
    static final Duration PURGE_WINDOW = Duration.ofSeconds(1);

    /**
     * How long a write may be known to one Redis alone. The docs say a quarter of a second for the spend, which a busy machine
     * stretches.
     */
    private static final Duration UNSHARED = Duration.ofSeconds(1);

    private static final int SHOWN = 5;

    private final History history;
    private final int shardCapacity;
    private final int budget;
    private final NavigableMap<Duration, Purge> lastingPurges = new TreeMap<>();

    HistoryChecks(History history, int shardCapacity, int budget) {
        this.history = history;
        this.shardCapacity = shardCapacity;
        this.budget = budget;
        history.purges.stream()
                .filter(purge -> !mayBeUndone(purge))
                .forEach(purge -> lastingPurges.put(purge.span().start(), purge));
    }

    void assertAll() {
        System.out.printf(
                "%d searches (%d near hits, %d over a budget), %d calls, %d purges, at most %d entries in a shard of %d%n",
                history.searches.size(),
                history.searches.stream().filter(Search::isNear).count(),
                history.searches.stream().filter(RecordedLoad::isOverBudget).count(),
                history.calls.size(),
                history.purges.size(),
                history.fullestShard.get(),
                shardCapacity);
        Map<String, List<String>> faults = Map.of(
                "failed searches", List.copyOf(history.failures),
                "wrong, crossed or missing results",
                        history.searches.stream().flatMap(this::wrongResults).toList(),
                "purged answers served",
                        history.searches.stream().flatMap(this::purgedAnswers).toList(),
                "budgets overspent", overspending());
        assertSoftly(softly -> {
            faults.forEach((kind, found) -> softly.assertThat(found.stream().limit(SHOWN))
                    .as("%d %s", found.size(), kind)
                    .isEmpty());
            softly.assertThat(history.fullestShard.get())
                    .as("the most entries in a shard")
                    .isLessThanOrEqualTo(shardCapacity * 11L / 10);
        });
    }

    private Stream<String> wrongResults(Search search) {
        List<String> answered =
                search.answers().stream().map(Answer::resource).sorted().toList();
        boolean isRight = answered.equals(search.asked().stream().sorted().toList())
                && search.answers().stream().allMatch(answer -> isRight(search, answer));
        return isRight ? Stream.empty() : Stream.of(search.toString());
    }

    /** It must be all that one call gave, and that call one to this resource for this query. */
    private boolean isRight(Search search, Answer answer) {
        if (answer.resource().equals(PAID) && answer.status().equals("skipped")) {
            return answer.results().isEmpty();
        }
        return sourceOf(answer)
                .filter(call -> call.resource().equals(answer.resource())
                        && call.query().equals(search.query())
                        && call.results().equals(answer.results()))
                .isPresent();
    }

    private Optional<Call> sourceOf(Answer answer) {
        return answer.results().stream()
                .findFirst()
                .flatMap(RecordingResources::numberOf)
                .map(history.calls::get);
    }

    /** Answers from a call before a purge, given to a search that began over a second after it. */
    private Stream<String> purgedAnswers(Search search) {
        if (isSplitOff(search.broker(), search.span().widened(PURGE_WINDOW, Duration.ZERO))) {
            return Stream.empty();
        }
        Duration latest = search.span().start().minus(PURGE_WINDOW);
        return search.answers().stream()
                .flatMap(answer -> sourceOf(answer).stream())
                .flatMap(call -> lastingPurges.tailMap(call.arrival()).values().stream()
                        .takeWhile(purge -> purge.span().start().compareTo(latest) < 0)
                        .filter(purge -> purge.span().end().compareTo(latest) < 0 && purge.covers(call))
                        .filter(purge -> !isForgotten(purge, search))
                        .limit(1)
                        .map(purge -> "the call of %s to %s, after %s, in %s"
                                .formatted(call.arrival(), call.resource(), purge, search)));
    }

    /** A Redis that loses its data no longer knows to refuse the answer of a call from before a purge. */
    private boolean isForgotten(Purge purge, Search search) {
        var between = new Span(purge.span().start(), search.span().end());
        return history.dataLosses.stream().anyMatch(between::overlaps);
    }

    /** It went to a primary that was deposed, or came so shortly before that no replica may have had it. */
    private boolean mayBeUndone(Purge purge) {
        return isSplitOff(purge.manager(), purge.span())
                || history.splits.stream()
                        .map(split ->
                                new Span(split.span().start(), split.span().start()))
                        .anyMatch(purge.span().widened(Duration.ZERO, UNSHARED)::overlaps);
    }

    private boolean isSplitOff(int side, Span span) {
        return history.splits.stream()
                .anyMatch(split -> split.side() == side && split.span().overlaps(span));
    }

    /** Counts the calls that the paid resource got, not what the brokers say that they spent. */
    private List<String> overspending() {
        Map<String, Long> excused = history.searches.stream()
                .filter(this::mayBeSpentTwice)
                .collect(groupingBy(search -> RecordedLoad.payerOf(search.query()), counting()));
        var faults = new ArrayList<String>();
        history.calls.values().stream()
                .filter(call -> call.resource().equals(PAID))
                .collect(groupingBy(call -> RecordedLoad.payerOf(call.query()), counting()))
                .forEach((client, spent) -> {
                    long bound = budget * periods() + excused.getOrDefault(client, 0L);
                    if (spent > bound) {
                        faults.add("%s spent %d, and the bound is %d".formatted(client, spent, bound));
                    }
                });
        return faults;
    }

    /** Whether it made a paid call whose reservation Redis may have lost before another service had seen it. */
    private boolean mayBeSpentTwice(Search search) {
        Span unshared = search.span().widened(Duration.ZERO, UNSHARED);
        return search.answers().stream()
                        .anyMatch(answer -> answer.resource().equals(PAID)
                                && !answer.status().equals("skipped"))
                && (history.dataLosses.stream().anyMatch(unshared::overlaps) || isSplitOff(search.broker(), unshared));
    }

    /** The budgets begin anew with each month. */
    private long periods() {
        Instant start = Instant.now().minus(history.now());
        return YearMonth.from(start.atOffset(ZoneOffset.UTC)).equals(YearMonth.now(ZoneOffset.UTC)) ? 1 : 2;
    }
}
