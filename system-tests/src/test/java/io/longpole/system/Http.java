package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A client of one port, on loopback unless it names a host. Headers are given as name, value, name, value. */
record Http(String host, int port) {
    static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    record Reply(HttpResponse<String> response) {
        int status() {
            return response.statusCode();
        }

        String header(String name) {
            return response.headers().firstValue(name).orElse("");
        }

        String text() {
            return response.body();
        }

        JsonNode json() {
            try {
                return JSON.readTree(text());
            } catch (IOException e) {
                throw new AssertionError("not JSON: " + text(), e);
            }
        }

        List<String> titles() {
            return json().path("results").findValuesAsText("title");
        }

        /** Why each resource that gave nothing did not. */
        List<String> reasons() {
            return json().path("unresponsive_engines")
                    .valueStream()
                    .map(pair -> pair.get(1).asText())
                    .toList();
        }

        /** Such as "a=hit b=miss". */
        String statuses() {
            return json().path("resources")
                    .valueStream()
                    .map(resource -> resource.get("name").asText() + "="
                            + resource.get("status").asText())
                    .collect(joining(" "));
        }
    }

    Http(int port) {
        this("127.0.0.1", port);
    }

    String url() {
        return "http://" + host + ":" + port;
    }

    Reply search(String query, String more, String... headers) {
        return get(searchPath(query, more), headers);
    }

    /** Starts a search, and does not wait for it. */
    CompletableFuture<Reply> searchSoon(String query, String more, String... headers) {
        var request = HttpRequest.newBuilder(URI.create(url() + searchPath(query, more)))
                .timeout(Duration.ofMinutes(2));
        return CLIENT.sendAsync(
                        (headers.length == 0 ? request : request.headers(headers)).build(), BodyHandlers.ofString())
                .thenApply(Reply::new);
    }

    private static String searchPath(String query, String more) {
        return "/search?format=json&q=" + URLEncoder.encode(query, UTF_8) + more;
    }

    /** The sum of the series of /q/metrics whose lines start with this. */
    double metric(String start) {
        return get("/q/metrics")
                .text()
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }

    Reply get(String path, String... headers) {
        return send("GET", path, "", headers);
    }

    /** The whole response to a path that a Java client would refuse to send. */
    String getRaw(String path) throws IOException {
        try (var socket = new Socket(host, port)) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream()
                    .write(("GET " + path + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
                            .getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    Reply send(String method, String path, String body, String... headers) {
        var request = HttpRequest.newBuilder(URI.create(url() + path))
                .timeout(Duration.ofMinutes(1))
                .method(method, BodyPublishers.ofString(body));
        try {
            return new Reply(CLIENT.send(
                    (headers.length == 0 ? request : request.headers(headers)).build(), BodyHandlers.ofString()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
