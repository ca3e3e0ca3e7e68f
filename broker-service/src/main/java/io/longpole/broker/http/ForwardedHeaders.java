package io.longpole.broker.http;

import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_HEADER_FIELDS_TOO_LARGE;

import io.longpole.engine.guard.Resource;
import io.longpole.input.settings.Settings;
import io.vertx.core.http.HttpHeaders;
import jakarta.inject.Singleton;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Picks the request headers that resources are to be sent, and marks the response as one user's own. */
@Singleton
public class ForwardedHeaders {
    private static final int MAX_BYTES = 8 << 10;

    private final ApiKeys keys;
    private final boolean isInUse;

    ForwardedHeaders(ApiKeys keys, Settings settings) {
        this.keys = keys;
        this.isInUse = settings.resources().stream()
                .anyMatch(resource -> !resource.forwardedHeaders().isEmpty());
    }

    /** A header that holds one of our API keys counts as not sent. */
    public Map<String, String> take(HttpCall call, List<Resource> resources) {
        if (!isInUse) {
            return Map.of();
        }
        var names = new TreeSet<String>();
        for (Resource resource : resources) {
            names.addAll(resource.settings().forwardedHeaders());
        }
        if (names.isEmpty()) {
            return Map.of();
        }
        call.header(HttpHeaders.CACHE_CONTROL, "private, no-store");
        var headers = new HashMap<String, String>();
        for (String name : names) {
            call.vary(name);
            List<String> values = call.request().headers().getAll(name);
            if (!values.isEmpty() && values.stream().noneMatch(keys::areIn)) {
                headers.put(name, String.join(name.equals("cookie") ? "; " : ", ", values));
            }
        }
        if (headers.values().stream().mapToInt(String::length).sum() > MAX_BYTES) {
            throw new Refusal(
                    REQUEST_HEADER_FIELDS_TOO_LARGE,
                    "the forwarded headers (" + String.join(", ", names) + ") are over 8 KB in all");
        }
        return Map.copyOf(headers);
    }
}
