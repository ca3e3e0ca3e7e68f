package io.longpole.broker.front.searxng;

import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.PERMANENT_REDIRECT;

import io.longpole.broker.http.Body;
import io.longpole.broker.http.Delivery;
import io.longpole.broker.http.Endpoint;
import io.longpole.broker.http.Front;
import io.longpole.broker.http.HttpCall;
import io.longpole.broker.http.Refusal;
import io.longpole.broker.page.Assets;
import io.longpole.broker.page.SearchForm;
import io.longpole.broker.page.SearchPage;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.routing.Plan;
import io.longpole.engine.routing.Router;
import io.longpole.engine.routing.Selection;
import io.longpole.engine.upstream.Filters;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.RouteSettings;
import io.longpole.input.settings.Settings;
import io.longpole.service.Form;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Serves the search page and the files that it loads. */
@Singleton
class PageApi implements Front {
    private static final String HTML = "text/html; charset=utf-8";
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";
    private static final String NOT_IN_A_URL = "\"#<>\\^`{|}";
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final SearchPage page;
    private final ResourceSelector selector;
    private final Router router;
    private final List<ResourceSettings> resources;
    private final Map<String, Body> files = new HashMap<>();

    PageApi(SearchPage page, Assets assets, ResourceSelector selector, Router router, Settings settings) {
        this.resources = settings.resources();
        this.page = page;
        this.selector = selector;
        this.router = router;
        assets.all().forEach(asset -> files.put(Endpoint.ASSETS + asset.name(), Body.of(asset.type(), asset.text())));
    }

    @Override
    public Map<Endpoint, Consumer<HttpCall>> handlers() {
        return Map.of(Endpoint.HOME, this::home, Endpoint.ASSET, this::asset);
    }

    private void home(HttpCall call) {
        String prefix = call.path().prefix();
        if (!call.form().all(Param.Q.key).isEmpty()) {
            redirect(call, prefix + Endpoint.SEARCH.path);
        } else if (!call.request().path().endsWith("/")) {
            // The page's links are relative, so that they keep a key or a proxy's path.
            redirect(call, prefix + "/");
        } else {
            secure(call).send(Body.of(HTML, page.start(formOf(call))));
        }
    }

    /** From here on the call is answered with a page, even if it is refused. Without a query, that is done at once. */
    boolean servesEmptyForm(HttpCall call) {
        secure(call).explainRefusalsWith(reason -> call.send(Body.of(HTML, page.refusal(formOf(call), reason))));
        boolean isEmpty = call.query().isEmpty();
        if (isEmpty) {
            call.send(Body.of(HTML, page.start(formOf(call))));
        }
        return isEmpty;
    }

    /** Browsers ask for HTML by name. Any other client gets the finished page alone, with no previews to pick it out of. */
    Delivery delivery(HttpCall call, SearchRequest search) {
        SearchPage.Parts parts = page.of(formOf(call), search);
        call.vary("Accept");
        return call.sent(HttpHeaders.ACCEPT).contains("text/html")
                ? new GrowingPage(call, parts)
                : reply -> call.sending(Body.of(HTML, parts.whole(reply)));
    }

    private void asset(HttpCall call) {
        Body file = files.get(call.path().rest());
        if (file == null) {
            throw new Refusal(NOT_FOUND, "there is no such file");
        }
        // The page asks for it with a version.
        call.header(HttpHeaders.CACHE_CONTROL, "max-age=86400").send(file);
    }

    private static HttpCall secure(HttpCall call) {
        return call.header("Content-Security-Policy", POLICY).header("Referrer-Policy", "no-referrer");
    }

    private static void redirect(HttpCall call, String path) {
        String query = Objects.requireNonNullElse(call.request().query(), "");
        call.status(PERMANENT_REDIRECT)
                .header(HttpHeaders.LOCATION, query.isEmpty() ? path : path + "?" + escaped(query))
                .end();
    }

    /** Escapes what the client should have, since some refuse or re-encode a location that is no valid URL. */
    private static String escaped(String query) {
        var escaped = new StringBuilder(query.length());
        for (int i = 0; i < query.length(); i++) {
            char octet = query.charAt(i);
            boolean isValid = octet == '%'
                    ? i + 2 < query.length()
                            && HexFormat.isHexDigit(query.charAt(i + 1))
                            && HexFormat.isHexDigit(query.charAt(i + 2))
                    : octet > ' ' && octet <= '~' && NOT_IN_A_URL.indexOf(octet) < 0;
            if (isValid) {
                escaped.append(octet);
            } else {
                escaped.append('%').append(HEX.toHexDigits((byte) octet));
            }
        }
        return escaped.toString();
    }

    /**
     * Never fails, since it also fills the page that says what is wrong with the parameters. It keeps the valid ones, so
     * that a refusal does not switch safe search off. A bad one, kept out of sight, would spoil every later search.
     */
    private SearchForm formOf(HttpCall call) {
        Form form = call.form();
        var filters = new LinkedHashMap<String, String>();
        filters.put(Param.LANGUAGE.key, ifValid(() -> SearchParameters.languageIn(form), ""));
        filters.put(Param.SAFESEARCH.key, ifValid(() -> SearchParameters.safeSearchIn(form), ""));
        filters.put(Param.TIME_RANGE.key, ifValid(() -> SearchParameters.timeRangeIn(form), ""));
        filters.put(Param.TIMEOUT_LIMIT.key, ifValid(() -> timeoutLimitIn(form), ""));
        filters.put(
                Param.ROUTE.key,
                ifValid(() -> selector.routeIn(form).map(RouteSettings::name).orElse(""), ""));
        ifValid(() -> SearchParameters.countIn(form), OptionalInt.empty())
                .ifPresent(count -> filters.put(Param.COUNT.key, Integer.toString(count)));
        filters.putAll(
                FilterParameters.write(ifValid(() -> FilterParameters.read(form, Set.of(), resources), Filters.NONE)));
        Selection selection = ifValid(() -> selector.of(form), Selection.NONE);
        Plan plan = router.plan(call.client(), selection);
        if (plan.resources().stream()
                .anyMatch(resource -> resource.settings().api().takes(Parameter.CATEGORIES))) {
            filters.put(Param.CATEGORIES.key, String.join(",", new TreeSet<>(selection.categories())));
        }
        filters.values().removeIf(String::isEmpty);
        return new SearchForm(
                ifValid(call::query, ""),
                router.allowedFor(call.client()).stream()
                        .map(Resource::settings)
                        .toList(),
                plan.resources().stream().map(Resource::name).toList(),
                filters);
    }

    private static String timeoutLimitIn(Form form) {
        return SearchParameters.timeoutLimitIn(form)
                .flatMap(valid -> Param.TIMEOUT_LIMIT.valueIn(form))
                .orElse("");
    }

    private static <T> T ifValid(Supplier<T> parameter, T otherwise) {
        try {
            return parameter.get();
        } catch (BadInputException e) {
            return otherwise;
        }
    }

    /** A page that leaves as soon as there is something to wait for, and grows until the search has ended. */
    private static final class GrowingPage implements Delivery.Gradual {
        /** Each preview repeats all results so far, so with many resources one for each would run to megabytes. */
        private static final long PREVIEW_INTERVAL_MILLIS = 200;

        private final HttpCall call;
        private final SearchPage.Parts parts;
        private volatile boolean hasBegun;

        GrowingPage(HttpCall call, SearchPage.Parts parts) {
            this.call = call;
            this.parts = parts;
        }

        @Override
        public Runnable renderPreview(SearchResponse soFar) {
            Buffer preview = Buffer.buffer(parts.preview(soFar));
            return () -> {
                if (!hasBegun) {
                    hasBegun = true;
                    call.begin(HTML);
                    call.write(Buffer.buffer(parts.top()));
                }
                call.write(preview);
            };
        }

        @Override
        public long previewIntervalMillis() {
            return PREVIEW_INTERVAL_MILLIS;
        }

        @Override
        public Runnable render(SearchResponse reply) {
            if (!hasBegun) {
                return call.sending(Body.of(HTML, parts.whole(reply)));
            }
            Buffer rest = Buffer.buffer(parts.rest(reply));
            return () -> {
                call.write(rest);
                call.end();
            };
        }
    }
}
