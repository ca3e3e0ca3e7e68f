package io.longpole.broker.api;

import static io.netty.handler.codec.http.HttpResponseStatus.NOT_FOUND;
import static io.netty.handler.codec.http.HttpResponseStatus.PERMANENT_REDIRECT;

import io.longpole.broker.page.Assets;
import io.longpole.broker.page.SearchForm;
import io.longpole.broker.page.SearchPage;
import io.longpole.broker.resource.Resource;
import io.longpole.broker.search.Reply;
import io.longpole.broker.search.Search;
import io.longpole.input.BadInputException;
import io.longpole.store.service.Form;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;

/** Serves the search page and the files that it loads. */
@Singleton
class PageApi {
    private static final String HTML = "text/html; charset=utf-8";
    private static final String POLICY = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
            + "form-action 'self'; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";
    private static final Pattern NOT_IN_A_URL = Pattern.compile("[^!-~]|[\"<>\\\\^`{|}]");
    private static final List<Param> FILTERS =
            List.of(Param.LANGUAGE, Param.SAFESEARCH, Param.TIME_RANGE, Param.TIMEOUT_LIMIT);

    private final SearchPage page;
    private final Choice choice;
    private final Map<String, Body> files = new HashMap<>();

    PageApi(SearchPage page, Assets assets, Choice choice) {
        this.page = page;
        this.choice = choice;
        assets.all().forEach(asset -> files.put(Route.ASSETS + asset.name(), Body.of(asset.type(), asset.text())));
    }

    void home(HttpCall call) {
        String prefix = call.path().prefix();
        if (!call.form().all(Param.Q.key).isEmpty()) {
            redirect(call, prefix + Route.SEARCH.path);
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
        boolean isEmpty = SearchParser.query(call.form()).isEmpty();
        if (isEmpty) {
            call.send(Body.of(HTML, page.start(formOf(call))));
        }
        return isEmpty;
    }

    /** Browsers ask for HTML by name. Any other client gets the finished page alone, with no previews to pick it out of. */
    Delivery delivery(HttpCall call, Search search) {
        SearchPage.Parts parts = page.of(formOf(call), search);
        call.vary("Accept");
        return call.sent(HttpHeaders.ACCEPT).contains("text/html")
                ? new GrowingPage(call, parts)
                : reply -> call.send(Body.of(HTML, parts.whole(reply)));
    }

    void asset(HttpCall call) {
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
        String escaped = NOT_IN_A_URL
                .matcher(query)
                .replaceAll(octet -> "%%%02X".formatted((int) octet.group().charAt(0)));
        call.status(PERMANENT_REDIRECT)
                .header(HttpHeaders.LOCATION, query.isEmpty() ? path : path + "?" + escaped)
                .end();
    }

    /** Never fails, since it also fills the page that says what is wrong with the parameters. */
    private SearchForm formOf(HttpCall call) {
        try {
            return formOf(call.form());
        } catch (BadInputException e) {
            return formOf(Form.of(null));
        }
    }

    private SearchForm formOf(Form form) {
        var filters = new LinkedHashMap<String, String>();
        FILTERS.forEach(filter -> filter.valueIn(form).ifPresent(value -> filters.put(filter.key, value)));
        return new SearchForm(
                SearchParser.query(form),
                choice.of(form).stream().map(Resource::name).toList(),
                filters);
    }

    /** A page that leaves as soon as there is something to wait for, and grows until the search has ended. */
    private static final class GrowingPage implements Delivery.Gradual {
        /** Each preview repeats all results so far, so with many resources one for each would run to megabytes. */
        private static final long PREVIEW_INTERVAL_MILLIS = 200;

        private final HttpCall call;
        private final SearchPage.Parts parts;
        private boolean isPausing;
        private Optional<Reply> heldBack = Optional.empty();

        GrowingPage(HttpCall call, SearchPage.Parts parts) {
            this.call = call;
            this.parts = parts;
        }

        @Override
        public void progress(Reply soFar) {
            if (isPausing) {
                heldBack = Optional.of(soFar);
                return;
            }
            if (!call.hasBegun()) {
                call.begin(HTML);
                call.write(Buffer.buffer(parts.top()));
            }
            call.write(Buffer.buffer(parts.preview(soFar)));
            isPausing = true;
            heldBack = Optional.empty();
            Vertx.currentContext()
                    .owner()
                    .setTimer(
                            PREVIEW_INTERVAL_MILLIS,
                            over -> call.attempt(() -> {
                                isPausing = false;
                                heldBack.ifPresent(this::progress);
                            }));
        }

        @Override
        public void finish(Reply reply) {
            if (call.hasBegun()) {
                call.write(Buffer.buffer(parts.rest(reply)));
                call.end();
            } else {
                call.send(Body.of(HTML, parts.whole(reply)));
            }
        }
    }
}
