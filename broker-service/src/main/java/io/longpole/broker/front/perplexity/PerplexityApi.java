package io.longpole.broker.front.perplexity;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_GATEWAY;
import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.FORBIDDEN;
import static io.netty.handler.codec.http.HttpResponseStatus.GATEWAY_TIMEOUT;
import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.TOO_MANY_REQUESTS;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.broker.front.JsonArguments;
import io.longpole.broker.front.LanguageTags;
import io.longpole.broker.front.NoAnswer;
import io.longpole.broker.front.ResultTexts;
import io.longpole.broker.front.SearchArguments;
import io.longpole.broker.front.Searches;
import io.longpole.broker.http.Body;
import io.longpole.broker.http.Endpoint;
import io.longpole.broker.http.Front;
import io.longpole.broker.http.HttpCall;
import io.longpole.broker.http.Refusal;
import io.longpole.broker.http.SearchRunner;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.routing.Selection;
import io.longpole.engine.upstream.Domains;
import io.longpole.engine.upstream.Filters;
import io.longpole.engine.upstream.Result;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.BadInputException;
import jakarta.inject.Singleton;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the clients of Perplexity and of LiteLLM. Options that only tune a provider, such as {@code max_tokens}, are ignored. */
@Singleton
class PerplexityApi implements Front {
    private static final int DEFAULT_RESULTS = 10;
    private static final int MAX_QUERIES = 5;
    private static final String DOMAINS = "search_domain_filter";
    private static final List<String> RANGES = List.of(UpstreamQuery.HOUR, "day", "week", "month", "year");
    private static final Pattern MONTH_FIRST = Pattern.compile("(\\d\\d?)/(\\d\\d?)/(\\d{4})");

    private final Searches searches;
    private final SearchRunner runner;

    PerplexityApi(Searches searches, SearchRunner runner) {
        this.searches = searches;
        this.runner = runner;
    }

    @Override
    public Map<Endpoint, Consumer<HttpCall>> handlers() {
        return Map.of(
                Endpoint.PERPLEXITY,
                call -> search(call, new JsonArguments(call.json()).text("search_tool_name")),
                Endpoint.PERPLEXITY_ROUTE,
                call -> search(
                        call,
                        Optional.of(Endpoint.PERPLEXITY_ROUTE.restOf(call.path().rest()))),
                Endpoint.PERPLEXITY_OTHER,
                call -> {
                    throw new Refusal(
                            NOT_FOUND, "Longpole serves only /v1/search: it has no models, and writes no answers");
                });
    }

    @Override
    public void prepare(HttpCall call) {
        call.explainRefusalsWith(reason -> sendError(call, typeOf(call.status()), reason));
    }

    private static String typeOf(int status) {
        return switch (status) {
            case 401, 403 -> "authentication_error";
            case 429 -> "rate_limit_error";
            default -> status < 500 ? "invalid_request_error" : "api_error";
        };
    }

    private static void sendError(HttpCall call, String type, String reason) {
        ObjectNode error = JsonNodeFactory.instance.objectNode();
        error.putObject("error").put("message", reason).put("type", type).put("code", call.status());
        call.send(Body.json(error));
    }

    private void search(HttpCall call, Optional<String> route) {
        var body = new JsonArguments(call.json());
        List<String> queries = body.texts("query");
        if (queries.isEmpty() || queries.size() > MAX_QUERIES) {
            throw new BadInputException("query must be a text, or a list of up to " + MAX_QUERIES);
        }
        Selection selection =
                searches.select(call, route, body.keyword("search_mode").equals("academic") ? "science" : "");
        Filters filters = filtersOf(body, selection);
        OptionalInt count = OptionalInt.of(
                body.wholeNumber("max_results", 1, SearchRequest.MAX_COUNT).orElse(DEFAULT_RESULTS));
        String range = body.oneOf("search_recency_filter", RANGES).orElse("");
        // Resources take one language at most.
        List<String> languages = body.texts("search_language_filter");
        String language =
                languages.size() == 1 ? LanguageTags.parse(languages.get(0)).orElse("") : "";
        List<SearchRequest> all = queries.stream()
                .map(JsonArguments::checkedQuery)
                .map(query -> searches.of(
                        call,
                        new SearchArguments(
                                query, selection, 1, count, language, "", range, filters, Optional.empty())))
                .toList();
        runner.runAll(
                call,
                all,
                reply -> NoAnswer.in(reply)
                        .<Runnable>map(failure -> () -> refuse(call, failure))
                        .orElseGet(() -> call.sending(render(reply))));
    }

    private static Filters filtersOf(JsonArguments body, Selection selection) {
        for (String name : List.of("last_updated_after_filter", "last_updated_before_filter")) {
            if (body.text(name).isPresent()) {
                throw new BadInputException(
                        name + " cannot be enforced here; filter by the date of publication instead");
            }
        }
        List<String> sites = body.texts(DOMAINS);
        return new Filters(
                new Domains(
                        Domains.parse(
                                DOMAINS,
                                sites.stream()
                                        .filter(site -> !site.startsWith("-"))
                                        .toList()),
                        Domains.parse(
                                DOMAINS,
                                sites.stream()
                                        .filter(site -> site.startsWith("-"))
                                        .map(site -> site.substring(1))
                                        .toList())),
                dayIn(body, "search_after_date_filter"),
                dayIn(body, "search_before_date_filter"),
                body.text("country").map(Filters::parseCountry).orElse(""),
                selection.categories(),
                Map.of());
    }

    private static Optional<LocalDate> dayIn(JsonArguments body, String name) {
        return body.text(name).map(text -> {
            Matcher parts = MONTH_FIRST.matcher(text);
            try {
                return parts.matches()
                        ? LocalDate.of(
                                Integer.parseInt(parts.group(3)),
                                Integer.parseInt(parts.group(1)),
                                Integer.parseInt(parts.group(2)))
                        : Filters.parseDay(name, text);
            } catch (DateTimeException | BadInputException e) {
                throw new BadInputException(name + " must be a date with its month first, such as 03/31/2024", e);
            }
        });
    }

    /** The SDK would repeat the search twice, and pay for it. That helps only after a timeout, whose late answers are cached. */
    private static void refuse(HttpCall call, NoAnswer failure) {
        call.header("x-should-retry", Boolean.toString(failure.cause() == NoAnswer.Cause.TIMEOUT));
        call.status(
                switch (failure.cause()) {
                    case TIMEOUT -> GATEWAY_TIMEOUT;
                    case FAILURE -> BAD_GATEWAY;
                    case BUDGET -> TOO_MANY_REQUESTS;
                    case QUERY -> BAD_REQUEST;
                    case FORBIDDEN -> FORBIDDEN;
                });
        sendError(
                call,
                failure.cause() == NoAnswer.Cause.BUDGET ? "insufficient_quota" : typeOf(call.status()),
                failure.message());
    }

    private static Body render(SearchResponse reply) {
        ObjectNode json = JsonNodeFactory.instance
                .objectNode()
                .put("id", ResultTexts.newId())
                .put("object", "search");
        ArrayNode results = json.putArray("results");
        for (MergedResult merged : reply.results()) {
            Result result = merged.result();
            results.addObject()
                    .put("title", ResultTexts.titleOf(result))
                    .put("url", result.url())
                    .put("snippet", result.content())
                    .put("date", ResultTexts.dayOf(result))
                    .putNull("last_updated");
        }
        return Body.json(ResultTexts.withWarnings(json, reply));
    }
}
