package io.longpole.broker.front.tavily;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.INTERNAL_SERVER_ERROR;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.broker.front.JsonArguments;
import io.longpole.broker.front.LanguageTags;
import io.longpole.broker.front.NoAnswer;
import io.longpole.broker.front.SearchArguments;
import io.longpole.broker.front.Searches;
import io.longpole.broker.http.Body;
import io.longpole.broker.http.Endpoint;
import io.longpole.broker.http.Front;
import io.longpole.broker.http.HttpCall;
import io.longpole.broker.http.Refusal;
import io.longpole.broker.http.SearchRunner;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.routing.Selection;
import io.longpole.engine.upstream.Domains;
import io.longpole.engine.upstream.Filters;
import io.longpole.input.settings.CountryNames;
import io.netty.handler.codec.http.HttpResponseStatus;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** Serves Tavily's clients. Options that only tune Tavily, such as {@code search_depth}, are ignored. */
@Singleton
class TavilyApi implements Front {
    private static final HttpResponseStatus PLAN_LIMIT = new HttpResponseStatus(432, "Plan Limit Exceeded");
    private static final int DEFAULT_RESULTS = 5;
    private static final int MAX_DAYS = 36_500;
    private static final List<String> RANGES = List.of("day", "week", "month", "year", "d", "w", "m", "y");

    private final Searches searches;
    private final SearchRunner runner;
    private final Clock clock;
    private final CountryNames countries = new CountryNames();

    TavilyApi(Searches searches, SearchRunner runner, Clock clock) {
        this.searches = searches;
        this.runner = runner;
        this.clock = clock;
    }

    @Override
    public Map<Endpoint, Consumer<HttpCall>> handlers() {
        return Map.of(Endpoint.TAVILY, this::search, Endpoint.TAVILY_OTHER, call -> {
            throw new Refusal(
                    NOT_FOUND, "Longpole serves only Tavily's /search: it does not extract, crawl, map or research");
        });
    }

    @Override
    public void prepare(HttpCall call) {
        call.explainRefusalsWith(reason -> {
            ObjectNode error = JsonNodeFactory.instance.objectNode();
            error.putObject("detail").put("error", reason);
            call.send(Body.json(error));
        });
    }

    private void search(HttpCall call) {
        long startMillis = clock.millis();
        var body = new JsonArguments(call.json());
        int count = body.wholeNumber("max_results", 0, SearchRequest.MAX_COUNT).orElse(DEFAULT_RESULTS);
        SearchRequest search = searches.of(call, argumentsOf(call, body, Math.max(1, count)));
        var rendering = new TavilyReply(
                count,
                body.isOn("include_answer"),
                body.isOn("include_raw_content"),
                body.isOn("include_images"),
                body.isOn("include_image_descriptions"));
        runner.run(
                call,
                search,
                reply -> NoAnswer.in(reply)
                        .map(TavilyApi::refusing)
                        .orElseGet(() -> call.sending(rendering.of(search, reply, clock.millis() - startMillis))));
    }

    private SearchArguments argumentsOf(HttpCall call, JsonArguments body, int count) {
        String topic = body.keyword("topic");
        Selection selection = searches.select(call, Optional.empty(), topic.equals("general") ? "" : topic);
        // Earlier clients send days with every search, though it counts only for news.
        Optional<LocalDate> byDays = body.wholeNumber("days", 0, MAX_DAYS)
                .filter(days -> topic.equals("news"))
                .map(days ->
                        LocalDate.ofInstant(clock.instant(), ZoneOffset.UTC).minusDays(days));
        String range = body.oneOf("time_range", RANGES)
                .map(written -> RANGES.get(RANGES.indexOf(written) % 4))
                .orElse("");
        Optional<LocalDate> before = body.day("end_date");
        var filters = new Filters(
                new Domains(body.domains("include_domains"), body.domains("exclude_domains")),
                body.day("start_date").or(() -> byDays.filter(first -> range.isEmpty() && before.isEmpty())),
                before,
                countries.codeOf(body.keyword("country")).orElse(""),
                selection.categories(),
                Map.of());
        return new SearchArguments(
                body.query(),
                selection,
                1,
                OptionalInt.of(count),
                body.text("language").flatMap(LanguageTags::parse).orElse(""),
                body.isOn("safe_search") ? "2" : "",
                range,
                filters,
                Optional.empty());
    }

    private static Runnable refusing(NoAnswer failure) {
        return new Refusal(
                        switch (failure.cause()) {
                            case TIMEOUT, FAILURE -> INTERNAL_SERVER_ERROR;
                            case BUDGET -> PLAN_LIMIT;
                            case QUERY -> BAD_REQUEST;
                            case FORBIDDEN -> FORBIDDEN;
                        },
                        failure.message())
                .asStep();
    }
}
