package io.longpole.broker.connector;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.broker.connector.MisbehavingServer.Fault;
import io.longpole.engine.upstream.UpstreamQuery;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Several callers at once ask a server that ends its exchanges in every wrong way, in a seeded order. */
class CrossedAnswersTest {
    private static final int CALLERS = 8;
    private static final int CALLS_EACH = Integer.getInteger("fuzz.rounds", 800) / CALLERS;
    private static final Set<Fault> ENDING_CLEANLY = EnumSet.range(Fault.NONE, Fault.UNKNOWN_INTERIM);

    private final Vertx vertx = Vertx.vertx();
    private final MisbehavingServer server = new MisbehavingServer();

    /** So small that large replies wait for each other. */
    private final ReplyBudget budget = new ReplyBudget(32 << 20, new VertxScheduler(vertx));

    private final List<String> wrong = new CopyOnWriteArrayList<>();

    CrossedAnswersTest() throws IOException {}

    @AfterEach
    void stop() throws IOException {
        vertx.close().toCompletionStage().toCompletableFuture().join();
        server.close();
    }

    @Test
    void eachCallGetsItsOwnAnswerOrNoneAndOnlyCleanConnectionsAreUsedAgain() {
        run("", EnumSet.complementOf(EnumSet.of(Fault.ANSWERED_AGAIN_LATER)));

        assertThat(wrong).isEmpty();
        assertThat(server.connections.stream()
                        .filter(queries -> queries.size() > 1)
                        .flatMap(queries -> queries.stream().limit(queries.size() - 1))
                        .map(query -> Fault.valueOf(query.substring(0, query.indexOf('-'))))
                        // On a busy machine the caller's time limit may fire after the late part has come.
                        .filter(fault -> !fault.name().startsWith("LATE")))
                .isNotEmpty()
                .isSubsetOf(ENDING_CLEANLY);
    }

    @Test
    void usersOfAResourceWithForwardedHeadersNeverShareAConnection() {
        run("forward-headers: [Authorization]", EnumSet.allOf(Fault.class));

        assertThat(wrong).isEmpty();
        assertThat(server.connections).allMatch(queries -> queries.size() <= 1);
    }

    private void run(String more, Set<Fault> faults) {
        var connector = new Connector(
                Samples.resource(
                        "type: json, url: 'http://127.0.0.1:%d/?q={query}', results: /, fields: {url: '{/url}'}, %s"
                                .formatted(server.port(), more)),
                vertx,
                budget);
        var random = new Random(Long.getLong("fuzz.seed", 13));
        List<Fault> choices = List.copyOf(faults);
        CompletableFuture.allOf(IntStream.range(0, CALLERS)
                        .mapToObj(caller -> {
                            CompletableFuture<?> calls = CompletableFuture.completedFuture(null);
                            for (int i = 0; i < CALLS_EACH; i++) {
                                Fault fault = choices.get(random.nextInt(choices.size()));
                                String query = fault + "-" + caller + "-" + i;
                                calls = calls.thenCompose(before -> call(connector, fault, query));
                            }
                            return calls;
                        })
                        .toArray(CompletableFuture<?>[]::new))
                .join();
    }

    private CompletableFuture<?> call(Connector connector, Fault fault, String query) {
        boolean isCancelled = fault.name().startsWith("LATE");
        return connector
                .call(
                        UpstreamQuery.plain(query),
                        isCancelled ? Duration.ofMillis(MisbehavingServer.LATE_MILLIS / 3) : Duration.ofMinutes(1))
                .toCompletionStage()
                .handle((page, failure) -> {
                    boolean isRight = failure == null
                            ? (fault.isAnswered || isCancelled)
                                    && page.results().get(0).url().equals("https://a.example/" + query)
                            : !fault.isAnswered
                                    && (isCancelled || !failure.getMessage().equals("timeout"));
                    return isRight || wrong.add(query + " got " + (failure == null ? page : failure));
                })
                .toCompletableFuture();
    }
}
