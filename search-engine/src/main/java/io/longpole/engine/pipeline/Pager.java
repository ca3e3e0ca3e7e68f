package io.longpole.engine.pipeline;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.request.CacheControl;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.time.Scheduler;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Makes one client's page of the resources' own pages, without repeats or gaps and with no state in the client.
 *
 * <p>A <em>round</em> is the merge of every resource's page of one number, less what earlier rounds had. Without a count, page N
 * is round N. The earlier rounds are then only read from the cache: where they are gone, a result may come twice, but none is
 * lost and nothing more is paid.
 *
 * <p>With a count, a page takes what the pages before it left over, and further rounds while that is too little, up to
 * round N. Its place depends on all earlier rounds, so each is searched in turn, which is a hit for a client that has come through
 * them. The rounds share the search's deadline.
 *
 * <p>Later rounds ask the tiers that the first one needed, since another tier's second page would leave out its first.
 */
final class Pager {
    private final SearchRequest request;
    private final Optional<Consumer<SearchResponse>> progress;
    private final Rounds rounds;
    private final Scheduler scheduler;
    private final long startNanos;
    private final Set<Long> seen = new HashSet<>();
    private OptionalInt fixedTiers = OptionalInt.empty();
    private boolean hasEnded;
    private boolean hasWaited;

    /** Where rounds come from. The futures complete on the search's event loop. */
    interface Rounds {
        CompletableFuture<SearchResponse> search(SearchRequest round, Optional<Consumer<SearchResponse>> progress);

        /** What the cache has of a round, however old. It makes no call. */
        CompletableFuture<List<ResourceResult>> cached(SearchRequest round);

        List<MergedResult> merge(SearchRequest round, List<ResourceResult> results);
    }

    Pager(SearchRequest request, Optional<Consumer<SearchResponse>> progress, Rounds rounds, Scheduler scheduler) {
        this.request = request;
        this.progress = progress;
        this.rounds = rounds;
        this.scheduler = scheduler;
        this.startNanos = scheduler.nanoTime();
    }

    CompletableFuture<SearchResponse> page() {
        return request.count().isPresent()
                ? searchRound(1, 1, first -> first).thenCompose(first -> counted(1, 2, first))
                : whole();
    }

    private CompletableFuture<SearchResponse> whole() {
        int page = request.upstreamQuery().page();
        CompletableFuture<?>[] earlier = IntStream.range(Math.max(1, page - SearchRequest.MAX_DEPTH), page)
                .mapToObj(this::recall)
                .toArray(CompletableFuture<?>[]::new);
        return CompletableFuture.allOf(earlier)
                .thenCompose(recalled -> rounds.search(request.atPage(page, fixedTiers), showing(this::unseen)))
                .thenApply(this::unseen);
    }

    private CompletableFuture<Void> recall(int page) {
        SearchRequest round = request.atPage(page, OptionalInt.empty()).withControl(CacheControl.NONE);
        return rounds.cached(round).thenAccept(entries -> {
            if (page == 1) {
                fixedTiers = tiersThatSatisfy(round, entries);
            }
            rounds.merge(round, inTiers(fixedTiers.orElse(Integer.MAX_VALUE), entries))
                    .forEach(result -> result.keys().forEach(seen::add));
        });
    }

    /** Empty if too little of the first page is cached to tell. */
    private OptionalInt tiersThatSatisfy(SearchRequest first, List<ResourceResult> entries) {
        Plan plan = first.plan();
        return IntStream.rangeClosed(1, plan.tiers().size())
                .filter(tiers -> rounds.merge(first, inTiers(tiers, entries)).size() >= plan.minResults())
                .findFirst();
    }

    private List<ResourceResult> inTiers(int tiers, List<ResourceResult> results) {
        return results.stream().filter(result -> tierOf(result) < tiers).toList();
    }

    private int tierOf(ResourceResult result) {
        return request.plan().tierAt(request.plan().listed().indexOf(result.source()));
    }

    /** Goes on from a page, given the response that holds the results which no page has taken yet. */
    private CompletableFuture<SearchResponse> counted(int page, int nextRound, SearchResponse left) {
        int count = request.count().orElseThrow();
        List<MergedResult> results = left.results();
        if (results.size() < count && nextRound <= page && !hasEnded) {
            return searchRound(nextRound, page, round -> join(left, unseen(round)))
                    .thenCompose(all -> counted(page, nextRound + 1, all));
        }
        return page == request.upstreamQuery().page()
                ? completedFuture(firstOf(left))
                : counted(
                        page + 1,
                        nextRound,
                        with(left, results.subList(Math.min(count, results.size()), results.size()), false));
    }

    private CompletableFuture<SearchResponse> searchRound(
            int number, int page, UnaryOperator<SearchResponse> withLeftovers) {
        SearchRequest round = request.atPage(number, fixedTiers);
        if (hasWaited) {
            Duration remaining = request.longestWait().minusNanos(scheduler.nanoTime() - startNanos);
            round = round.waitingAtMost(remaining.isNegative() ? Duration.ZERO : remaining);
        }
        boolean isShown = page == request.upstreamQuery().page();
        return rounds.search(round, isShown ? showing(soFar -> firstOf(withLeftovers.apply(soFar))) : Optional.empty())
                .thenApply(response -> {
                    SearchResponse all = withLeftovers.apply(response);
                    if (request.upstreamQuery().page() > 1) {
                        remember(number, response);
                    }
                    return all;
                });
    }

    private void remember(int number, SearchResponse round) {
        round.results().forEach(result -> result.keys().forEach(seen::add));
        if (number == 1) {
            fixedTiers = round.answered().stream()
                    .mapToInt(answer -> tierOf(answer) + 1)
                    .max();
        }
        hasEnded = round.answered().stream().allMatch(answer -> answer.results().isEmpty());
        hasWaited |=
                round.resources().stream().anyMatch(result -> !result.took().isZero());
    }

    private Optional<Consumer<SearchResponse>> showing(UnaryOperator<SearchResponse> asPage) {
        return progress.map(listener -> soFar -> listener.accept(asPage.apply(soFar)));
    }

    private SearchResponse unseen(SearchResponse round) {
        return with(
                round,
                round.results().stream()
                        .filter(result -> result.keys().noneMatch(seen::contains))
                        .toList(),
                false);
    }

    private SearchResponse firstOf(SearchResponse all) {
        int count = request.count().orElseThrow();
        return all.results().size() <= count ? all : with(all, all.results().subList(0, count), true);
    }

    private static SearchResponse with(SearchResponse response, List<MergedResult> results, boolean hasLeftovers) {
        return new SearchResponse(
                results,
                response.resources(),
                response.undated(),
                response.stored(),
                response.near(),
                hasLeftovers,
                Optional.empty());
    }

    /** A resource is shown as it was in the later round, unless that would hide a failure or the source of leftovers. */
    private static SearchResponse join(SearchResponse earlier, SearchResponse later) {
        List<ResourceResult> resources = later.resources().stream()
                .map(last -> earlier.resources().stream()
                        .filter(first -> first.resource().equals(last.resource()))
                        .filter(first -> first.isFailure() || last.isUnneeded())
                        .findFirst()
                        .orElse(last))
                .toList();
        return new SearchResponse(
                Stream.concat(earlier.results().stream(), later.results().stream())
                        .toList(),
                resources,
                earlier.undatedWith(later),
                earlier.stored() || later.stored(),
                earlier.near() && later.near(),
                false,
                Optional.empty());
    }
}
