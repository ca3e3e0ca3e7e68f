package io.longpole.benchmarks.rig;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;

/** Single requests, for setting up and for reading counts. */
public final class Http {
    private static final HttpClient CLIENT = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(HttpClient.Builder.NO_PROXY)
            .build();

    private Http() {}

    /** The body of a reply with status 200. Headers come as names and values in turn. */
    public static String get(String url, String... headers) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url)).timeout(Duration.ofMinutes(1));
        HttpResponse<String> reply = CLIENT.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
        if (reply.statusCode() != 200) {
            throw new IOException(url + " answered " + reply.statusCode());
        }
        return reply.body();
    }

    static boolean answers(String url) throws InterruptedException {
        try {
            get(url);
            return true;
        } catch (IOException e) {
            return false;
        }
    }

    /** The sum of a service's series that start with some text. */
    public static double metric(ChildProcess service, String start) throws IOException, InterruptedException {
        return get(service.url() + "/q/metrics")
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .sum();
    }
}
