package io.longpole.broker.http;

import java.util.List;
import java.util.Optional;

/** The paths that the broker serves. One that ends in a name in braces takes any rest, so it follows those that it would hide. */
public enum Endpoint {
    SEARCH("/search", "GET", "POST"),
    STREAM("/search/stream", "GET", "POST"),
    HOME("/", "GET", "POST"),
    CONFIG("/config", "GET"),
    AUTOCOMPLETER("/autocompleter", "GET", "POST"),
    OPENSEARCH("/opensearch.xml", "GET"),
    HEALTH("/healthz", "GET"),
    ASSET("/assets/{name}", "GET"),
    TAVILY("/tavily/search", "POST"),
    TAVILY_OTHER("/tavily/{other}", "GET", "POST"),
    PERPLEXITY("/v1/search", "POST"),
    PERPLEXITY_ROUTE("/v1/search/{route}", "POST"),
    PERPLEXITY_OTHER("/v1/{other}", "GET", "POST"),
    MCP("/mcp", "POST");

    public static final String ASSETS = "/assets/";

    private static final List<Endpoint> ALL = List.of(values());

    public final String path;
    /** With commas between, as in an Allow header. */
    public final String methods;

    private final String start;

    Endpoint(String path, String... methods) {
        this.path = path;
        this.methods = String.join(", ", methods);
        this.start = path.replaceFirst("\\{.*", "");
    }

    /** A final slash makes no difference. */
    public static Optional<Endpoint> of(String path) {
        for (Endpoint endpoint : ALL) {
            int rest = path.length() - endpoint.start.length();
            if (path.startsWith(endpoint.start)
                    && (rest == 0
                            || (rest == 1 && path.endsWith("/"))
                            || endpoint.start.length() < endpoint.path.length())) {
                return Optional.of(endpoint);
            }
        }
        return Optional.empty();
    }

    /** What a path of this endpoint has in place of the name in braces. */
    public String restOf(String whole) {
        return whole.substring(start.length()).replaceFirst("/$", "");
    }

    boolean takes(String method) {
        return method.equals("POST")
                ? methods.contains(method)
                : (method.equals("GET") || method.equals("HEAD")) && methods.contains("GET");
    }

    public boolean needsKey() {
        return this != HEALTH && this != ASSET && !isLacking();
    }

    /** Whether it only says that another API's route is not served. */
    boolean isLacking() {
        return this == TAVILY_OTHER || this == PERPLEXITY_OTHER;
    }

    /** Whether its parameters are a JSON body, not a form. */
    boolean takesJson() {
        return this == TAVILY || this == PERPLEXITY || this == PERPLEXITY_ROUTE || this == MCP;
    }
}
