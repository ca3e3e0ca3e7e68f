package io.longpole.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.longpole.system.Http.Reply;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Replays a log over the live brokers in turn, and checks every result of every reply. */
final class Load implements AutoCloseable {
    private static final int CLIENTS = 6;
    private static final long PAUSE_MILLIS = 20;
    private static final List<String> LOG = generateLog();
    /** Each load carries on where the last one stopped, so that it brings new queries. */
    private static final AtomicInteger POSITION = new AtomicInteger();

    private final Supplier<List<Service>> liveBrokers;
    private final String parameters;
    private final ScheduledExecutorService clients = Executors.newScheduledThreadPool(CLIENTS);
    private final Map<String, Integer> statuses = new ConcurrentHashMap<>();
    private final Queue<String> faults = new ConcurrentLinkedQueue<>();

    Load(Supplier<List<Service>> liveBrokers, String parameters) {
        this.liveBrokers = liveBrokers;
        this.parameters = parameters;
        for (int i = 0; i < CLIENTS; i++) {
            var unused = clients.scheduleWithFixedDelay(this::next, 0, PAUSE_MILLIS, TimeUnit.MILLISECONDS);
        }
    }

    private static List<String> generateLog() {
        Program generate = Program.longpole("generate", "--requests", 20_000, "--catalogue", 100, "--novelty", 0.4);
        assertThat(generate.exitStatus()).as(generate.err()).isZero();
        return generate.out().lines().skip(1).map(row -> row.split("\t", -1)[1]).toList();
    }

    private void next() {
        int position = POSITION.getAndIncrement();
        List<Service> brokers = liveBrokers.get();
        ask(brokers.get(position % brokers.size()), LOG.get(position % LOG.size()));
    }

    /** A near cache may answer for one broker, so only asking them all is sure to read Redis. */
    void askEveryBroker(String query) {
        liveBrokers.get().forEach(broker -> ask(broker, query));
    }

    private void ask(Service broker, String query) {
        try {
            Reply reply = broker.http().search(query, parameters);
            if (reply.status() == 200) {
                check(query, reply);
            } else if (liveBrokers.get().contains(broker)) {
                faults.add(query + " got " + reply.status() + " " + reply.text());
            }
        } catch (UncheckedIOException e) {
            if (liveBrokers.get().contains(broker)) {
                faults.add(query + " got " + e);
            }
        } catch (RuntimeException | AssertionError e) {
            faults.add(query + " got " + e);
        }
    }

    private void check(String query, Reply reply) {
        assertThat(reply.json().path("results").findValuesAsText("title"))
                .as(reply.statuses())
                .filteredOn(title ->
                        !EchoResources.titles(EchoResources.MOODY, query).contains(title))
                .containsExactlyInAnyOrderElementsOf(EchoResources.HEALTHY.stream()
                        .flatMap(resource -> EchoResources.titles(resource, query).stream())
                        .toList());
        // A reply from a near cache is no sign that Redis works.
        if (reply.header("Cache-Status").contains("detail=near")) {
            return;
        }
        for (String status : reply.statuses().split(" ", -1)) {
            statuses.merge(status, 1, Integer::sum);
        }
    }

    /** Waits for so many more replies with a status such as "a=hit", or with any that matches the pattern. */
    void awaitMore(int replies, String status) {
        int goal = count(status) + replies;
        await("replies with " + status)
                .atMost(Program.MAX_WAIT)
                .failFast(() -> assertThat(faults).isEmpty())
                .until(() -> count(status) >= goal);
    }

    private int count(String status) {
        return statuses.entrySet().stream()
                .filter(counted -> counted.getKey().matches(status))
                .mapToInt(Map.Entry::getValue)
                .sum();
    }

    /** Lets the requests under way end, and fails if any reply was wrong. */
    @Override
    public void close() {
        clients.shutdown();
        await().atMost(Program.MAX_WAIT).until(clients::isTerminated);
        assertThat(faults).as("requests that went wrong").isEmpty();
    }
}
