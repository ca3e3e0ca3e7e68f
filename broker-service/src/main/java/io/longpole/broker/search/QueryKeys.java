package io.longpole.broker.search;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.broker.connector.Question;
import io.longpole.broker.resource.Resource;
import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.ResourceSettings;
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
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jboss.logging.Logger;

/** Builds a search's key from all that reaches a resource, and from nothing else. */
@Startup
@Singleton
class QueryKeys {
    private static final Logger LOG = Logger.getLogger(QueryKeys.class);
    private static final String HMAC = "HmacSHA256";
    private static final String SAFESEARCH = "safesearch";
    private static final int SECRET_BYTES = 32;
    private static final Map<Parameter, String> NAMES = Map.of(
            Parameter.PAGE, "pageno",
            Parameter.LANGUAGE, "language",
            Parameter.SAFESEARCH, SAFESEARCH,
            Parameter.TIME_RANGE, "time_range");

    private final List<Parameter> keyed;
    private final Set<String> takingSafeSearch;
    private final SecretKeySpec secret;

    QueryKeys(Settings settings) {
        this.keyed = NAMES.keySet().stream()
                .filter(parameter -> settings.resources().stream()
                        .anyMatch(resource -> resource.api().takes(parameter)))
                .toList();
        this.takingSafeSearch = settings.resources().stream()
                .filter(resource -> resource.api().takes(Parameter.SAFESEARCH))
                .map(ResourceSettings::name)
                .collect(Collectors.toUnmodifiableSet());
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
        // Level 0 was once the default, and keeps its entries wherever no resource can tell the difference.
        if (question.safeSearch().equals("0")
                && search.resources().stream().noneMatch(resource -> takingSafeSearch.contains(resource.name()))) {
            parameters.remove(SAFESEARCH);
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

    /** Where an earlier release, whose default was safe search off, stored the answers for a key that asks for just that. */
    static Optional<QueryKey> earlierKeyOf(Inquiry inquiry) {
        if (!"0".equals(inquiry.key().parameters().get(SAFESEARCH))) {
            return Optional.empty();
        }
        var parameters = new HashMap<>(inquiry.key().parameters());
        parameters.remove(SAFESEARCH);
        return Optional.of(new QueryKey(inquiry.search().question().query(), parameters));
    }

    /** Whose limits a call falls under. Empty if the resource forwards no headers. Clients that send none count as one. */
    String identityFor(Resource resource, Question question) {
        List<String> names = resource.settings().forwardedHeaders();
        if (names.isEmpty()) {
            return "";
        }
        var forwarded = new TreeMap<>(question.headers());
        forwarded.keySet().retainAll(names);
        return forwarded.isEmpty() ? "anonymous" : hash(forwarded);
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
