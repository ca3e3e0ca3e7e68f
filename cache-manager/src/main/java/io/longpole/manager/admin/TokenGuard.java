package io.longpole.manager.admin;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.settings.Settings;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.json.JsonObject;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.util.Objects;
import java.util.Optional;

/** Demands the admin token for everything under {@code /api}, before any route is chosen or any body read. */
@Singleton
class TokenGuard {
    private static final String SCHEME = "Bearer ";
    private static final int BEFORE_ALL_ROUTES = -1_000;

    /** A reshard needs none, and then nothing is let in. */
    private final Optional<byte[]> token;

    TokenGuard(Settings settings) {
        this.token = settings.adminToken().map(secret -> secret.reveal().getBytes(UTF_8));
    }

    void install(@Observes Router router) {
        router.route().order(BEFORE_ALL_ROUTES).handler(this::check);
    }

    private void check(RoutingContext exchange) {
        if (isOpen(exchange.normalizedPath())) {
            exchange.next();
            return;
        }
        // Replies name queries, which no browser or proxy should keep.
        exchange.response()
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store")
                .putHeader("X-Content-Type-Options", "nosniff");
        if (admits(Objects.requireNonNullElse(exchange.request().getHeader(HttpHeaders.AUTHORIZATION), ""))) {
            exchange.next();
            return;
        }
        exchange.response()
                .setStatusCode(401)
                .putHeader("WWW-Authenticate", "Bearer realm=\"Longpole\"")
                .putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                .end(JsonObject.of("error", "send the admin token as 'Authorization: Bearer TOKEN'")
                        .encode());
    }

    /** What is open is listed, not what is closed, so that no other spelling of a path gets past. */
    private static boolean isOpen(String path) {
        return path.equals("/") || path.startsWith("/q/");
    }

    boolean admits(String header) {
        return token.isPresent()
                && header.regionMatches(true, 0, SCHEME, 0, SCHEME.length())
                && MessageDigest.isEqual(
                        header.substring(SCHEME.length()).strip().getBytes(UTF_8), token.get());
    }
}
