package io.longpole.broker.front.searxng;

import io.longpole.broker.front.SearchArguments;
import io.longpole.broker.front.Searches;
import io.longpole.broker.http.Endpoint;
import io.longpole.broker.http.HttpCall;
import io.longpole.engine.request.CacheControl;
import io.longpole.engine.request.SearchRequest;
import io.longpole.input.settings.Settings;
import io.vertx.core.http.HttpHeaders;
import jakarta.inject.Singleton;

/** Makes a {@link SearchRequest} of a request's parameters and headers. */
@Singleton
class SearchParser {
    private final Settings settings;
    private final ResourceSelector selector;
    private final Searches searches;

    SearchParser(Settings settings, ResourceSelector selector, Searches searches) {
        this.settings = settings;
        this.selector = selector;
        this.searches = searches;
    }

    SearchRequest parse(HttpCall call) {
        SearchParameters asked = SearchParameters.read(call.query(), call.form(), selector, settings.search());
        var arguments = new SearchArguments(
                asked.query(),
                asked.selection(),
                asked.page(),
                SearchParameters.countIn(call.form()),
                asked.language(),
                asked.safeSearch(),
                asked.timeRange(),
                FilterParameters.read(call.form(), asked.selection().categories(), settings.resources()),
                asked.timeoutLimit());
        return searches.of(call, arguments, cacheControl(call));
    }

    private static CacheControl cacheControl(HttpCall call) {
        String header = call.sent(HttpHeaders.CACHE_CONTROL);
        return header.isEmpty() || isAddedByBrowser(header, call) ? CacheControl.NONE : CacheControl.parse(header);
    }

    /**
     * A browser adds {@code no-cache} to every request of an EventSource, and {@code max-age=0} when it reloads a page or
     * posts a form. Nobody chose those, so in each case only the other directive refuses the cache.
     */
    private static boolean isAddedByBrowser(String cacheControl, HttpCall call) {
        return switch (cacheControl) {
            case "no-cache" ->
                call.sent(HttpHeaders.ACCEPT).contains(EventStream.TYPE)
                        && Endpoint.of(call.path().rest()).orElse(null) == Endpoint.STREAM;
            // Over plain HTTP, a browser sends Sec-Fetch-Mode only to its own machine.
            case "max-age=0" ->
                call.sent("Sec-Fetch-Mode").equals("navigate")
                        || call.sent("Upgrade-Insecure-Requests").equals("1");
            default -> false;
        };
    }
}
