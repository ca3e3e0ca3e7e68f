package io.longpole.broker.http;

import static io.netty.handler.codec.http.HttpResponseStatus.UNAUTHORIZED;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.settings.Secret;
import io.longpole.input.settings.Settings;
import io.vertx.core.http.HttpHeaders;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Locale;

/** Admits the clients that have a key, if there are any keys. */
@Singleton
public class ApiKeys {
    private final List<Secret> keys;

    /**
     * A path that may start with {@code /key/KEY}, for clients that let their user set nothing but a base URL.
     *
     * @param key empty if the path has none
     */
    public record KeyedPath(String key, String rest) {
        private static final String START = "/key/";

        static KeyedPath of(String path) {
            if (!path.startsWith(START)) {
                return new KeyedPath("", path);
            }
            int end = path.indexOf('/', START.length());
            return end < 0
                    ? new KeyedPath(path.substring(START.length()), "/")
                    : new KeyedPath(path.substring(START.length(), end), path.substring(end));
        }

        /** What a link back to the broker must start with. */
        public String prefix() {
            return key.isEmpty() ? "" : START + key;
        }

        @Override
        public String toString() {
            return rest;
        }
    }

    ApiKeys(Settings settings) {
        this.keys = settings.search().apiKeys();
    }

    void check(HttpCall call) {
        if (keys.isEmpty()
                || isKey(call.path().key())
                || isKey(call.sent("X-API-Key"))
                || authorizes(call.sent(HttpHeaders.AUTHORIZATION))) {
            return;
        }
        // This makes a browser ask for the key, and send it from then on.
        call.header("WWW-Authenticate", "Basic realm=\"Longpole: the password is your API key\"");
        throw new Refusal(
                UNAUTHORIZED,
                "a valid API key is required: as a Bearer token, a Basic password, X-API-Key, or /key/KEY before the path");
    }

    /** Whether a header's value would give a key away. */
    boolean areIn(String header) {
        return !keys.isEmpty() && (keys.stream().anyMatch(key -> header.contains(key.reveal())) || authorizes(header));
    }

    private boolean authorizes(String authorization) {
        int space = authorization.indexOf(' ');
        String credentials = authorization.substring(space + 1).strip();
        return switch (authorization.substring(0, Math.max(0, space)).toLowerCase(Locale.ROOT)) {
            case "bearer" -> isKey(credentials);
            case "basic" -> isUserOrPassword(credentials);
            default -> false;
        };
    }

    private boolean isUserOrPassword(String base64) {
        try {
            String pair = new String(Base64.getDecoder().decode(base64), UTF_8);
            int colon = pair.indexOf(':');
            return isKey(pair.substring(colon + 1)) || isKey(pair.substring(0, Math.max(0, colon)));
        } catch (IllegalArgumentException e) {
            return false;
        }
    }

    /** The time that this takes depends on the offer's length alone. */
    private boolean isKey(String offer) {
        byte[] offered = offer.getBytes(UTF_8);
        boolean found = false;
        for (Secret key : keys) {
            found |= MessageDigest.isEqual(offered, key.reveal().getBytes(UTF_8));
        }
        return found;
    }
}
