package io.longpole.broker.api;

import java.util.List;
import java.util.Optional;

/** The paths that the broker serves. */
enum Route {
    SEARCH("/search", "GET", "POST"),
    STREAM("/search/stream", "GET", "POST"),
    HOME("/", "GET", "POST"),
    CONFIG("/config", "GET"),
    AUTOCOMPLETER("/autocompleter", "GET", "POST"),
    OPENSEARCH("/opensearch.xml", "GET"),
    HEALTH("/healthz", "GET"),
    ASSET("/assets/{name}", "GET");

    static final String ASSETS = "/assets/";

    private static final List<Route> ALL = List.of(values());

    final String path;
    /** With commas between, as in an Allow header. */
    final String methods;

    Route(String path, String... methods) {
        this.path = path;
        this.methods = String.join(", ", methods);
    }

    /** A final slash makes no difference. */
    static Optional<Route> of(String path) {
        for (Route route : ALL) {
            if (path.startsWith(route.path)
                    && (path.length() == route.path.length()
                            || (path.length() == route.path.length() + 1 && path.endsWith("/")))) {
                return Optional.of(route);
            }
        }
        return path.startsWith(ASSETS) ? Optional.of(ASSET) : Optional.empty();
    }

    boolean takes(String method) {
        return method.equals("GET") || method.equals("HEAD") || (method.equals("POST") && methods.contains(method));
    }

    boolean needsKey() {
        return this != HEALTH && this != ASSET;
    }
}
