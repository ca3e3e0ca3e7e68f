package io.longpole.cli.launch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.longpole.cli.output.TextTable;
import io.longpole.input.settings.ResourceSettings;
import io.longpole.input.settings.RouteSettings;
import io.longpole.input.settings.Settings;
import io.longpole.simulator.parallel.Workers;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.Proxy;
import java.net.URI;
import java.net.URLConnection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What misses cost on each route of some settings, and what they bring, beside asking every resource. */
final class RouteComparison {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int TIMEOUT_MILLIS = 30_000;

    /** One search. */
    private record Miss(double millis, int calls, double fees, int results) {}

    private RouteComparison() {}

    /** Each route gets the same queries. None is cached, or can be found in the cache. */
    static TextTable run(URI search, Settings settings, int queries, int concurrency) {
        var table = new TextTable("Misses, by route", "Mean latency", "Calls", "Fees", "Results a search");
        Map<String, Double> fees =
                settings.resources().stream().collect(Collectors.toMap(ResourceSettings::name, ResourceSettings::fee));
        for (String route : Stream.concat(
                        Stream.of(""), settings.routes().stream().map(RouteSettings::name))
                .toList()) {
            var misses = new ConcurrentLinkedQueue<Miss>();
            Workers.forEachIndex(
                    queries,
                    concurrency,
                    index -> misses.add(
                            send(URI.create(search + "?format=json&q=topic+" + index + "&route=" + route), fees)));
            table.row(
                    route.isEmpty() ? "All at once" : route,
                    TextTable.millis(misses.stream().mapToDouble(Miss::millis).sum() / queries),
                    Integer.toString(misses.stream().mapToInt(Miss::calls).sum()),
                    String.format(
                            Locale.ROOT,
                            "%.3f",
                            misses.stream().mapToDouble(Miss::fees).sum()),
                    String.format(
                            Locale.ROOT,
                            "%.1f",
                            misses.stream().mapToDouble(Miss::results).sum() / queries));
        }
        return table;
    }

    private static Miss send(URI search, Map<String, Double> fees) {
        long startNanos = System.nanoTime();
        try {
            URLConnection connection = search.toURL().openConnection(Proxy.NO_PROXY);
            connection.setReadTimeout(TIMEOUT_MILLIS);
            connection.setRequestProperty("Cache-Control", "no-cache, no-store");
            try (InputStream body = connection.getInputStream()) {
                JsonNode reply = JSON.readTree(body);
                List<String> called = reply.path("resources")
                        .valueStream()
                        .filter(resource -> !resource.path("status").asText().equals("skipped"))
                        .map(resource -> resource.path("name").asText())
                        .toList();
                return new Miss(
                        (System.nanoTime() - startNanos) / 1e6,
                        called.size(),
                        called.stream()
                                .mapToDouble(name -> fees.getOrDefault(name, 0.0))
                                .sum(),
                        reply.path("results").size());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
