package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.longpole.system.History.Call;
import io.longpole.system.History.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Resources that number and record their calls. No two answers are alike, so a result tells which call it came from. */
final class RecordingResources implements AutoCloseable {
    static final List<String> QUICK = List.of("a", "b", "c");

    /** Its calls outlast the second that a purge may take to reach a broker. */
    static final String SLOW = "slow";

    /** Each of its calls costs 1. */
    static final String PAID = "paid";

    private static final long SLOW_MILLIS = 1_700;
    private static final Pattern NUMBER = Pattern.compile("^call (\\d{1,18}):");

    private final ScheduledExecutorService threads = Executors.newScheduledThreadPool(2);
    private final ExecutorService readers = Executors.newCachedThreadPool();
    private final AtomicLong lastNumber = new AtomicLong();
    private final History history;
    private final HttpServer server;

    RecordingResources(String address, History history) throws IOException {
        this.history = history;
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(address, 0), 256);
        server.createContext("/", this::record);
        // Reading a request blocks for as long as its broker is frozen, so it cannot share the few threads that answer.
        server.setExecutor(readers);
        server.start();
    }

    /** The number of the call that a result claims to be from. */
    static Optional<Long> numberOf(Result result) {
        Matcher number = NUMBER.matcher(result.title());
        return number.find() ? Optional.of(Long.valueOf(number.group(1))) : Optional.empty();
    }

    /** The lines under {@code resources:}. Brokers wait long, so that neither a fault nor a busy machine excuses a missing answer. */
    String settings() {
        InetSocketAddress address = server.getAddress();
        return Stream.concat(QUICK.stream(), Stream.of(SLOW, PAID))
                .map(name -> """
                            %s: {type: json, url: "http://%s:%d/%1$s?q={query}", results: /items,
                              fields: {url: "{/url}", title: "{/title}"}, wait: 50s, timeout: 50s, fee: %d}
                        """.formatted(name, address.getHostString(), address.getPort(), name.equals(PAID) ? 1 : 0))
                .collect(joining());
    }

    private void record(HttpExchange exchange) {
        String resource = exchange.getRequestURI().getPath().substring(1);
        String query = URLDecoder.decode(exchange.getRequestURI().getRawQuery().substring("q=".length()), UTF_8);
        long number = lastNumber.incrementAndGet();
        List<Result> results = Stream.of("first", "second")
                .map(rank -> new Result(
                        "call %d: %s of %s for %s".formatted(number, rank, resource, query),
                        "https://results.example/%d/%s".formatted(number, rank)))
                .toList();
        history.calls.put(number, new Call(resource, query, history.now(), results));
        var unused = threads.schedule(
                () -> answer(exchange, results), resource.equals(SLOW) ? SLOW_MILLIS : 0, TimeUnit.MILLISECONDS);
    }

    private static void answer(HttpExchange exchange, List<Result> results) {
        try (exchange) {
            byte[] body = Http.JSON.writeValueAsBytes(Map.of("items", results));
            exchange.getResponseHeaders().set("Content-Type", "application/json");
            exchange.sendResponseHeaders(200, body.length);
            exchange.getResponseBody().write(body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
        readers.shutdownNow();
    }
}
