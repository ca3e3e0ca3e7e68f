package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/**
 * Resources whose results name the resource and the query, so that any reply can be checked by itself. Unlike WireMock they
 * keep no record of calls, and so can take a load.
 */
final class EchoResources implements AutoCloseable {
    static final List<String> HEALTHY = List.of("a", "b", "c");

    /** Asked only by name. It is the one that can hang, and the only one for which a broker does not wait long. */
    static final String MOODY = "moody";

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private volatile boolean isHanging;

    EchoResources() throws IOException {
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 256);
        server.createContext("/", this::answer);
        server.setExecutor(threads);
        server.start();
    }

    static List<String> titles(String resource, String query) {
        return Stream.of("first", "second")
                .map(rank -> resource + " " + rank + " for " + query)
                .toList();
    }

    /** The lines under {@code resources:}. */
    String settings() {
        return HEALTHY.stream()
                        .map(name -> settings(name, "wait: 50s, timeout: 50s"))
                        .collect(joining())
                + settings(MOODY, "wait: 300ms, timeout: 2s, categories: [other]");
    }

    private String settings(String name, String more) {
        return """
                    %s: {type: json, url: "http://127.0.0.1:%d/%1$s?q={query}", results: /items,
                      fields: {url: "{/link}", title: "{/name}"}, %s}
                """.formatted(name, server.getAddress().getPort(), more);
    }

    void hang(boolean hangs) {
        isHanging = hangs;
    }

    private void answer(HttpExchange call) throws IOException {
        String resource = call.getRequestURI().getPath().substring(1);
        if (isHanging && resource.equals(MOODY)) {
            return;
        }
        String query = URLDecoder.decode(call.getRequestURI().getRawQuery().substring("q=".length()), UTF_8);
        List<Map<String, String>> items = titles(resource, query).stream()
                .map(title -> Map.of("name", title, "link", "https://results.example/" + title.replaceAll("\\W", "-")))
                .toList();
        byte[] body = Http.JSON.writeValueAsBytes(Map.of("items", items));
        try (call) {
            call.getResponseHeaders().set("Content-Type", "application/json");
            call.sendResponseHeaders(200, body.length);
            call.getResponseBody().write(body);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}
