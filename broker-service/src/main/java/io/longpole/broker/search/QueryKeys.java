package io.longpole.broker.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.broker.connector.Question;
import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.Settings;
import io.longpole.store.QueryKey;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jboss.logging.Logger;

/** Builds a search's key from all that reaches a resource, and from nothing else. */
@Startup
@Singleton
class QueryKeys {
    private static final Logger LOG = Logger.getLogger(QueryKeys.class);
    private static final String HMAC = "HmacSHA256";
    private static final int SECRET_BYTES = 32;
    private static final Map<Parameter, String> NAMES = Map.of(
            Parameter.PAGE, "pageno",
            Parameter.LANGUAGE, "language",
            Parameter.SAFESEARCH, "safesearch",
            Parameter.TIME_RANGE, "time_range");

    private final List<Parameter> keyed;
    private final SecretKeySpec secret;

    QueryKeys(Settings settings) {
        this.keyed = NAMES.keySet().stream()
                .filter(parameter -> settings.resources().stream()
                        .anyMatch(resource -> resource.api().takes(parameter)))
                .toList();
        this.secret = new SecretKeySpec(
                settings.cache()
                        .keySecret()
                        .map(set -> set.reveal().getBytes(UTF_8))
                        .orElseGet(() -> ownSecret(settings)),
                HMAC);
    }

    QueryKey of(Search search) {
        Question question = search.question();
        Question plain = Question.plain(question.query());
        var parameters = new HashMap<String, String>();
        for (Parameter parameter : keyed) {
            if (!question.valueOf(parameter).equals(plain.valueOf(parameter))) {
                parameters.put(NAMES.get(parameter), question.valueOf(parameter));
            }
        }
        var forwarded = new TreeMap<>(question.headers());
        forwarded
                .keySet()
                .removeIf(name -> search.resources().stream()
                        .noneMatch(resource ->
                                resource.settings().forwardedHeaders().contains(name)));
        if (!forwarded.isEmpty()) {
            parameters.put("headers", hash(forwarded));
        }
        return new QueryKey(question.query(), parameters);
    }

    /** A plain hash would let whoever reads Redis or the request log try out guesses at a user's name or password. */
    private String hash(Map<String, String> headers) {
        try {
            Mac mac = Mac.getInstance(HMAC);
            mac.init(secret);
            headers.forEach((name, value) -> mac.update((name + ':' + value.length() + ':' + value).getBytes(UTF_8)));
            return Base64.getUrlEncoder().withoutPadding().encodeToString(mac.doFinal());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime has " + HMAC, e);
        }
    }

    private static byte[] ownSecret(Settings settings) {
        if (settings.resources().stream()
                .anyMatch(resource -> !resource.forwardedHeaders().isEmpty())) {
            LOG.warn(
                    "longpole.cache.key-secret is not set, so what is cached for forwarded headers serves only this broker, until it stops");
        }
        var secret = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(secret);
        return secret;
    }
}
