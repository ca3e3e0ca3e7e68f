package io.longpole.manager.dashboard;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.simulator.report.Report;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.Router;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Serves the page at {@code /} and what it loads, to anyone, under a strict Content-Security-Policy. */
@Singleton
class Dashboard {
    private static final int BEFORE_TOKEN_GUARD = -1_100;
    private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final List<String> OWN_FILES = List.of(
            "dashboard.css",
            "icon.svg",
            "main.js",
            "api.js",
            "dom.js",
            "format.js",
            "overview.js",
            "charts.js",
            "lookup.js",
            "controls.js",
            "spend.js",
            "freshness.js",
            "suspensions.js",
            "what-if.js");
    private static final Map<String, String> TYPES =
            Map.of("html", "text/html", "css", "text/css", "js", "text/javascript", "svg", "image/svg+xml");

    /** A simulation's report is shown in a frame, which inherits this policy; so its one style sheet is named. */
    private final String policy = String.join(
            "; ",
            "default-src 'none'",
            "script-src 'self'",
            "style-src 'self' 'sha256-" + sha256(Report.styleSheet().getBytes(UTF_8)) + "'",
            "img-src 'self'",
            "connect-src 'self'",
            "base-uri 'none'",
            "form-action 'none'",
            "frame-ancestors 'none'");

    void install(@Observes Router router) {
        serve(router, "/", "index.html");
        OWN_FILES.forEach(name -> serve(router, "/assets/" + name, name));
        serve(router, "/assets/uplot.js", CHARTS + "uPlot.iife.min.js");
        serve(router, "/assets/uplot.css", CHARTS + "uPlot.min.css");
    }

    private void serve(Router router, String path, String file) {
        byte[] content = read(file);
        String type = TYPES.get(file.substring(file.lastIndexOf('.') + 1)) + "; charset=utf-8";
        String tag = '"' + sha256(content) + '"';
        router.route(path)
                .method(HttpMethod.GET)
                .method(HttpMethod.HEAD)
                .order(BEFORE_TOKEN_GUARD)
                .handler(exchange -> {
                    HttpServerResponse response = exchange.response()
                            .putHeader("Content-Security-Policy", policy)
                            .putHeader("X-Content-Type-Options", "nosniff")
                            .putHeader("Referrer-Policy", "no-referrer")
                            .putHeader(HttpHeaders.CACHE_CONTROL, "no-cache")
                            .putHeader(HttpHeaders.ETAG, tag);
                    var unused = tag.equals(exchange.request().getHeader(HttpHeaders.IF_NONE_MATCH))
                            ? response.setStatusCode(304).end()
                            : response.putHeader(HttpHeaders.CONTENT_TYPE, type).end(Buffer.buffer(content));
                });
    }

    private static byte[] read(String file) {
        try (InputStream in = Objects.requireNonNull(Dashboard.class.getResourceAsStream(file), file)) {
            return in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String sha256(byte[] content) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(content));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java runtime has SHA-256", e);
        }
    }
}
