package io.longpole.engine.request;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.engine.guard.Resource;
import io.longpole.engine.store.QueryKey;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.Placeholder;
import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.Settings;
import java.security.GeneralSecurityException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jboss.logging.Logger;

/**
 * Builds keys. An entry's key holds all that its own resource is sent and nothing else, so a parameter or forwarded header
 * that one resource takes does not split the others' entries. All keys of one text lie in one shard.
 */
public final class QueryKeys {
    private static final Logger LOG = Logger.getLogger(QueryKeys.class);
    private static final String HMAC = "HmacSHA256";
    private static final String SAFESEARCH = "safesearch";
    private static final String HEADERS = "headers";
    private static final int SECRET_BYTES = 32;
    private static final List<Parameter> KEYED = Stream.of(Parameter.values())
            .filter(parameter -> parameter != Parameter.QUERY)
            .toList();
    private static final Set<String> NAMES_IN_EARLIER_RELEASE =
            Set.of("pageno", "language", SAFESEARCH, "time_range", HEADERS);
    private static final UpstreamQuery DEFAULTS = UpstreamQuery.plain("");

    private final Set<Parameter> takenByAny;
    private final SecretKeySpec secret;

    /** What resources are sent besides the text. The headers may be secrets. */
    private record Sent(Map<String, String> parameters, Map<String, String> headers) {}

    public QueryKeys(Settings settings) {
        this.takenByAny = KEYED.stream()
                .filter(parameter -> settings.resources().stream()
                        .map(ResourceSettings::api)
                        .anyMatch(api -> parameter == Parameter.TIME_RANGE ? api.limitsAge() : api.takes(parameter)))
                .collect(Collectors.toUnmodifiableSet());
        this.secret = new SecretKeySpec(
                settings.cache()
                        .keySecret()
                        .map(set -> set.reveal().getBytes(UTF_8))
                        .orElseGet(() -> ownSecret(settings)),
                HMAC);
    }

    /** Names the whole search, for the reply cache and the request log. */
    QueryKey ofSearch(SearchRequest request) {
        UpstreamQuery query = request.upstreamQuery();
        return keyOf(query, sentOf(query, takenByAny::contains, request.resources()));
    }

    List<KeyGroup> groupsOf(RequestContext context) {
        SearchRequest request = context.request();
        QueryKey search = context.key();
        if (search.parameters().isEmpty()) {
            return List.of(new KeyGroup(search, request.resources()));
        }
        UpstreamQuery query = request.upstreamQuery();
        Sent toAny = sentOf(query, takenByAny::contains, request.resources());
        var groups = new LinkedHashMap<Sent, List<Resource>>();
        for (Resource resource : request.resources()) {
            groups.computeIfAbsent(
                            sentOf(
                                    context.queryFor(resource),
                                    resource.settings().api()::takes,
                                    List.of(resource)),
                            first -> new ArrayList<>())
                    .add(resource);
        }
        return groups.entrySet().stream()
                .map(group -> new KeyGroup(
                        group.getKey().equals(toAny) ? search : keyOf(query, group.getKey()),
                        List.copyOf(group.getValue())))
                .toList();
    }

    /** Of the parameters of a whole search, as the request log has them, those in the key of one resource's entry. */
    public static Map<String, String> narrowedTo(ResourceSettings resource, Map<String, String> ofSearch) {
        var own = new HashMap<>(ofSearch);
        // A resource without pages is not asked for a later one at all.
        KEYED.stream()
                .filter(parameter ->
                        parameter != Parameter.PAGE && !resource.api().takes(parameter))
                .forEach(parameter -> own.remove(nameOf(parameter)));
        own.keySet()
                .removeIf(name -> name.startsWith(Placeholder.FILTER_PREFIX)
                        && !resource.api().filters().contains(name.substring(Placeholder.FILTER_PREFIX.length())));
        if (resource.forwardedHeaders().isEmpty()) {
            own.remove(HEADERS);
        }
        return own;
    }

    /** An earlier release kept all of a search's entries under one key, in which safe search off was the default. */
    static QueryKey inEarlierRelease(QueryKey search, String text) {
        var parameters = new HashMap<>(search.parameters());
        parameters.remove(SAFESEARCH, "0");
        parameters.keySet().retainAll(NAMES_IN_EARLIER_RELEASE);
        return parameters.size() == search.parameters().size() ? search : new QueryKey(text, parameters);
    }

    /** Whether that release sent all that is in the key, so that its entry answers the same question. */
    public static boolean wasKnownToEarlierRelease(QueryKey key) {
        return NAMES_IN_EARLIER_RELEASE.containsAll(key.parameters().keySet());
    }

    /** Whose limits a call falls under. Empty if the resource forwards no headers. Clients that send none count as one. */
    String identityFor(Resource resource, UpstreamQuery query) {
        if (resource.settings().forwardedHeaders().isEmpty()) {
            return "";
        }
        Map<String, String> forwarded = forwardedTo(List.of(resource), query);
        return forwarded.isEmpty() ? "anonymous" : hash(forwarded);
    }

    private QueryKey keyOf(UpstreamQuery query, Sent sent) {
        if (sent.headers().isEmpty()) {
            return new QueryKey(query.query(), sent.parameters());
        }
        var parameters = new HashMap<>(sent.parameters());
        parameters.put(HEADERS, hash(sent.headers()));
        return new QueryKey(query.query(), parameters);
    }

    private static Sent sentOf(UpstreamQuery query, Predicate<Parameter> isTaken, List<Resource> resources) {
        var parameters = new HashMap<String, String>();
        for (Parameter parameter : KEYED) {
            if (isTaken.test(parameter) && !query.valueOf(parameter).equals(DEFAULTS.valueOf(parameter))) {
                parameters.put(nameOf(parameter), query.valueOf(parameter));
            }
        }
        query.filters().declared().forEach((name, value) -> parameters.put(Placeholder.FILTER_PREFIX + name, value));
        return new Sent(parameters, forwardedTo(resources, query));
    }

    /** As a client names it. */
    private static String nameOf(Parameter parameter) {
        return parameter == Parameter.PAGE ? "pageno" : parameter.placeholder();
    }

    /** Sorted by name. */
    private static Map<String, String> forwardedTo(List<Resource> resources, UpstreamQuery query) {
        if (query.headers().isEmpty()) {
            return Map.of();
        }
        var forwarded = new TreeMap<>(query.headers());
        forwarded
                .keySet()
                .removeIf(name -> resources.stream()
                        .noneMatch(resource ->
                                resource.settings().forwardedHeaders().contains(name)));
        return forwarded;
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
