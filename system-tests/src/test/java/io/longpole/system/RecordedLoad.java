package io.longpole.system;

import static io.longpole.system.Installation.patiently;
import static io.longpole.system.RecordingResources.PAID;
import static io.longpole.system.RecordingResources.QUICK;
import static io.longpole.system.RecordingResources.SLOW;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.system.History.Answer;
import io.longpole.system.History.Purge;
import io.longpole.system.History.Result;
import io.longpole.system.History.Search;
import io.longpole.system.Http.Reply;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * About 30 searches and two purges a second, all written into the history. Each sender waits for its reply, so the load falls
 * on a busy machine.
 */
final class RecordedLoad implements AutoCloseable {
    /** The load spends the clients' budgets one after another. It leaves the last client to the tests. */
    static final int CLIENTS = 40;

    private static final int HOT_QUERIES = 6;
    private static final String SLOW_QUERY = "hot 0";
    private static final String FREE_KEY = "key-without-a-budget";

    private final ScheduledExecutorService senders = Executors.newScheduledThreadPool(12);
    private final AtomicInteger lastQuery = new AtomicInteger();
    private final AtomicInteger payingClient = new AtomicInteger();
    private final History history;
    private final List<Deployment> brokers;
    private final List<Deployment> managers;

    RecordedLoad(History history, List<Deployment> brokers, List<Deployment> managers, long seed) {
        this.history = history;
        this.brokers = brokers;
        this.managers = managers;
        var seeds = new Random(seed);
        IntStream.range(0, brokers.size()).forEach(broker -> {
            Stream.of(170, 190, 210).forEach(pause -> repeat(pause, seeds, random -> searchAtRandom(broker, random)));
            Stream.of(150, 1_100)
                    .forEach(pause -> repeat(pause, seeds, random -> search(broker, SLOW_QUERY, List.of(SLOW))));
        });
        repeat(500, seeds, this::purgeAtRandom);
    }

    /** The value of {@code search:}, with this budget for each client. */
    static String settings(int budget) {
        return IntStream.range(0, CLIENTS)
                .mapToObj(client -> "client%d: {key: %s, budget: %d/month}".formatted(client, keyOf(client), budget))
                .collect(joining(", ", "{api-keys: [" + FREE_KEY + "], clients: {", "}}"));
    }

    /** A paid query names its client, since a resource is not told who pays. */
    static String payerOf(String query) {
        return query.substring(0, query.indexOf(' '));
    }

    static boolean isOverBudget(Search search) {
        return search.answers().stream().anyMatch(answer -> answer.reason().endsWith("is spent"));
    }

    private static String keyOf(int client) {
        return "key-of-the-client-" + client;
    }

    private void repeat(long pauseMillis, Random seeds, Consumer<Random> action) {
        var random = new Random(seeds.nextLong());
        var unused = senders.scheduleWithFixedDelay(
                () -> {
                    try {
                        action.accept(random);
                    } catch (RuntimeException | AssertionError e) {
                        history.failures.add("at " + history.now() + ": " + e);
                    }
                },
                0,
                pauseMillis,
                TimeUnit.MILLISECONDS);
    }

    private void searchAtRandom(int broker, Random random) {
        int kind = random.nextInt(100);
        int current = payingClient.get();
        if (kind < 45) {
            search(broker, hotQuery(random), QUICK);
        } else if (kind < 80) {
            search(broker, newQuery(), QUICK);
        } else if (kind < 88) {
            // A budget that was spent long ago must stay so, whatever Redis has lost since.
            pay(broker, random.nextInt(current + 1));
        } else if (pay(broker, current).filter(RecordedLoad::isOverBudget).isPresent()) {
            payingClient.compareAndSet(current, Math.min(current + 1, CLIENTS - 2));
        }
    }

    private static String hotQuery(Random random) {
        return "hot " + random.nextInt(HOT_QUERIES);
    }

    String newQuery() {
        return "new " + lastQuery.incrementAndGet();
    }

    Optional<Search> pay(int broker, int client) {
        return search(broker, "client" + client + " " + newQuery(), List.of(PAID), keyOf(client));
    }

    /** Empty if the broker is not meant to run, or the search has failed. */
    Optional<Search> search(int broker, String query, List<String> resources) {
        return search(broker, query, resources, FREE_KEY);
    }

    private Optional<Search> search(int broker, String query, List<String> resources, String key) {
        Optional<Service> target = brokers.get(broker).running();
        Duration start = history.now();
        try {
            return target.map(service -> {
                Reply reply = service.http().search(query, "&engines=" + String.join(",", resources), "X-API-Key", key);
                History.Span span = history.since(start);
                if (reply.status() != 200) {
                    throw new AssertionError(query + " got " + reply.status() + " " + reply.text());
                }
                boolean isNear = reply.header("Cache-Status").contains("detail=near");
                var search = new Search(broker, query, resources, span, isNear, answersIn(reply.json()));
                history.searches.add(search);
                return search;
            });
        } catch (UncheckedIOException e) {
            if (brokers.get(broker).running().equals(target)) {
                history.failures.add("at " + start + ": " + query + " got " + e + " from broker " + broker);
            }
            return Optional.empty();
        }
    }

    /** A result under a name that the reply does not list makes an answer too, so that none goes unchecked. */
    private static List<Answer> answersIn(JsonNode reply) {
        return Stream.concat(
                        reply.path("resources").findValuesAsText("name").stream(),
                        reply.path("results").findValuesAsText("engine").stream())
                .distinct()
                .map(name -> {
                    JsonNode listed = having(reply.path("resources"), "name", name)
                            .findFirst()
                            .orElse(Http.JSON.missingNode());
                    List<Result> results = having(reply.path("results"), "engine", name)
                            .map(result -> new Result(
                                    result.path("title").asText(),
                                    result.path("url").asText()))
                            .toList();
                    return new Answer(
                            name,
                            listed.path("status").asText(),
                            listed.path("reason").asText(),
                            results);
                })
                .toList();
    }

    private static Stream<JsonNode> having(JsonNode array, String field, String value) {
        return array.valueStream().filter(item -> item.path(field).asText().equals(value));
    }

    /** Wide purges are rare, so that the cache is full most of the time. */
    private void purgeAtRandom(Random random) {
        int manager = random.nextInt(managers.size());
        int kind = random.nextInt(100);
        if (kind < 1) {
            purge(manager, Optional.empty(), Optional.empty());
        } else if (kind < 3) {
            purge(manager, Optional.empty(), Optional.of(QUICK.get(0)));
        } else if (kind < 20) {
            purge(manager, Optional.of(SLOW_QUERY), Optional.of(SLOW));
        } else {
            purge(manager, Optional.of(hotQuery(random)), Optional.empty());
        }
    }

    /** Whether the manager said that it was done. One that did not has promised nothing. */
    boolean purge(int manager, Optional<String> query, Optional<String> resource) {
        String path = Stream.concat(
                        query.map(text -> "q=" + URLEncoder.encode(text, UTF_8)).stream(),
                        resource.map(name -> "resource=" + name).stream())
                .collect(joining("&", "/api/cache?", ""));
        Duration start = history.now();
        try {
            return managers.get(manager)
                    .running()
                    .map(service -> service.http().send("DELETE", path, "", Installation.AS_ADMIN))
                    .filter(reply -> reply.status() == 200)
                    .map(reply -> history.purges.add(new Purge(
                            manager,
                            query,
                            resource,
                            history.since(start),
                            reply.json().path("purged").asLong())))
                    .isPresent();
        } catch (UncheckedIOException e) {
            return false;
        }
    }

    /** Lets the requests under way end. */
    @Override
    public void close() {
        senders.shutdown();
        patiently().until(senders::isTerminated);
    }
}
