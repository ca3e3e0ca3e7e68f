package io.longpole.broker.page;

import static java.util.stream.Collectors.joining;

import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import java.util.List;

/**
 * A reply as the page shows it.
 *
 * @param awaited the names of the resources that have yet to answer, with commas between
 * @param failed the same for those that gave no answer
 * @param skipped the same for those that were wanted and not asked, each with the reason
 * @param previous a link, or empty
 * @param next a link, or empty
 */
record AnswerView(
        String query,
        List<ResultView> results,
        AsideView aside,
        ResourceTimings strip,
        String awaited,
        String failed,
        String skipped,
        boolean isOutage,
        int page,
        String here,
        String previous,
        String next) {
    static AnswerView of(SearchForm form, SearchRequest search, SearchResponse reply, long nowMillis) {
        ResourceTimings strip = ResourceTimings.of(search, reply, nowMillis);
        String awaited = strip.rows().stream()
                .filter(row -> row.status().equals(ResourceTimings.AWAITED))
                .map(ResourceTimings.Row::name)
                .collect(joining(", "));
        String failed = reply.resources().stream()
                .filter(ResourceResult::isFailure)
                .map(ResourceResult::resource)
                .collect(joining(", "));
        String skipped = reply.missing().stream()
                .filter(result -> !result.isFailure())
                .map(result -> result.resource() + " (" + result.reason() + ")")
                .collect(joining(", "));
        int page = search.upstreamQuery().page();
        // Filters and repeats may empty a page that is not the last.
        boolean mayHaveMore = page < (search.count().isPresent() ? SearchRequest.MAX_DEPTH : SearchForm.LAST_PAGE)
                && (reply.hasLeftovers()
                        || reply.answered().stream()
                                .anyMatch(answer -> !answer.results().isEmpty()
                                        && page
                                                < answer.source()
                                                        .settings()
                                                        .api()
                                                        .lastPage()));
        return new AnswerView(
                search.shownQuery(),
                reply.results().stream().map(ResultView::of).toList(),
                AsideView.of(form, reply),
                strip,
                awaited,
                failed,
                skipped,
                awaited.isEmpty()
                        && !(failed.isEmpty() && skipped.isEmpty())
                        && reply.answered().isEmpty(),
                page,
                form.linkTo(page),
                page > 1 ? form.linkTo(page - 1) : "",
                mayHaveMore ? form.linkTo(page + 1) : "");
    }

    public String headline() {
        String count = results.size() == 1 ? "1 result" : results.size() + " results";
        if (awaited.isEmpty()) {
            return isOutage ? "No answer" : count;
        }
        return results.isEmpty() ? "Searching" : count + " so far";
    }
}
