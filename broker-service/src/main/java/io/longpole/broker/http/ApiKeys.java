package io.longpole.broker.http;

import static io.netty.handler.codec.http.HttpResponseStatus.UNAUTHORIZED;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.settings.ClientSettings;
import io.longpole.input.settings.Secret;
import io.longpole.input.settings.Settings;
import io.vertx.core.http.HttpHeaders;
import jakarta.inject.Singleton;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Admits the requests that have a key, if there are any keys, and tells whose it is. */
@Singleton
public class ApiKeys {
    private static final int LONGEST_KEY = 256;

    private final List<Key> keys;

    /** One of {@code api-keys} has no client. */
    private record Key(Secret secret, Optional<ClientSettings> client) {}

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
        this.keys = Stream.concat(
                        settings.search().apiKeys().stream().map(key -> new Key(key, Optional.empty())),
                        settings.search().clients().stream().map(client -> new Key(client.key(), Optional.of(client))))
                .toList();
    }

    /** Returns the client whose key the request has. Of several valid keys, the first counts. */
    Optional<ClientSettings> check(HttpCall call, String inBody, Endpoint endpoint) {
        if (keys.isEmpty()) {
            return Optional.empty();
        }
        Optional<Key> offered = find(call.path().key())
                .or(() -> find(call.sent("X-API-Key")))
                .or(() -> inAuthorization(call.sent(HttpHeaders.AUTHORIZATION)))
                .or(() -> find(inBody));
        if (offered.isPresent()) {
            return offered.get().client();
        }
        // Basic makes a browser ask for the key, and send it from then on.
        call.header(
                "WWW-Authenticate",
                endpoint.takesJson()
                        ? "Bearer realm=\"Longpole\""
                        : "Basic realm=\"Longpole: the password is your API key\"");
        throw new Refusal(
                UNAUTHORIZED,
                "a valid API key is required: as a Bearer token, a Basic password, X-API-Key, or /key/KEY before the path");
    }

    /** Whether a header's value would give a key away. */
    boolean areIn(String header) {
        return !keys.isEmpty()
                && (keys.stream().anyMatch(key -> header.contains(key.secret().reveal()))
                        || inAuthorization(header).isPresent());
    }

    private Optional<Key> inAuthorization(String authorization) {
        int space = authorization.indexOf(' ');
        String credentials = authorization.substring(space + 1).strip();
        return switch (authorization.substring(0, Math.max(0, space)).toLowerCase(Locale.ROOT)) {
            case "bearer" -> find(credentials);
            case "basic" -> asUserOrPassword(credentials);
            default -> Optional.empty();
        };
    }

    private Optional<Key> asUserOrPassword(String base64) {
        try {
            String pair = new String(Base64.getDecoder().decode(base64), UTF_8);
            int colon = pair.indexOf(':');
            return find(pair.substring(colon + 1)).or(() -> find(pair.substring(0, Math.max(0, colon))));
        } catch (IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    /** The time that this takes depends on the offer's length alone. */
    private Optional<Key> find(String offer) {
        if (offer.isEmpty() || offer.length() > LONGEST_KEY) {
            return Optional.empty();
        }
        byte[] offered = offer.getBytes(UTF_8);
        Key found = null;
        for (Key key : keys) {
            found = MessageDigest.isEqual(offered, key.secret().reveal().getBytes(UTF_8)) ? key : found;
        }
        return Optional.ofNullable(found);
    }
}
