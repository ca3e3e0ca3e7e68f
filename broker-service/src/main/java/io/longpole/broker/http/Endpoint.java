package io.longpole.broker.http;

import java.util.List;
import java.util.Optional;

/** The paths that the broker serves. */
public enum Endpoint {
    SEARCH("/search", "GET", "POST"),
    STREAM("/search/stream", "GET", "POST"),
    HOME("/", "GET", "POST"),
    CONFIG("/config", "GET"),
    AUTOCOMPLETER("/autocompleter", "GET", "POST"),
    OPENSEARCH("/opensearch.xml", "GET"),
    HEALTH("/healthz", "GET"),
    ASSET("/assets/{name}", "GET");

    public static final String ASSETS = "/assets/";

    private static final List<Endpoint> ALL = List.of(values());

    public final String path;
    /** With commas between, as in an Allow header. */
    public final String methods;

    Endpoint(String path, String... methods) {
        this.path = path;
        this.methods = String.join(", ", methods);
    }

    /** A final slash makes no difference. */
    public static Optional<Endpoint> of(String path) {
        for (Endpoint endpoint : ALL) {
            if (path.startsWith(endpoint.path)
                    && (path.length() == endpoint.path.length()
                            || (path.length() == endpoint.path.length() + 1 && path.endsWith("/")))) {
                return Optional.of(endpoint);
            }
        }
        return path.startsWith(ASSETS) ? Optional.of(ASSET) : Optional.empty();
    }

    boolean takes(String method) {
        return method.equals("GET") || method.equals("HEAD") || (method.equals("POST") && methods.contains(method));
    }

    public boolean needsKey() {
        return this != HEALTH && this != ASSET;
    }
}
