package io.longpole.broker.connector;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.CallException.Kind;
import io.longpole.engine.upstream.Page;
import io.longpole.engine.upstream.UpstreamQuery;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A heap of 16 MB has room for two large replies, and for eight that wait. One resource may take half of each. */
class ReplyBudgetTest {
    private static final String ANSWER = "{\"hits\": [{\"url\": \"https://a.example/\"}]}";
    private static final String PADDING = " ".repeat(300_000);
    private static final Duration MAX_WAIT = Duration.ofMinutes(1);

    private final Vertx vertx = Vertx.vertx();
    private final ReplyBudget budget = new ReplyBudget(16 << 20, new VertxScheduler(vertx));
    private final int port = join(vertx.createHttpServer()
                    .requestHandler(request -> {
                        var response = request.response().setChunked(true);
                        switch (request.getParam("q")) {
                            case "small" -> response.end(ANSWER);
                            case "large" -> response.end(PADDING + ANSWER);
                            case "stall" -> response.write(PADDING);
                            default -> {}
                        }
                    })
                    .listen(0, "127.0.0.1"))
            .actualPort();

    @AfterEach
    void stop() {
        join(vertx.close());
    }

    @Test
    void stalledRepliesHoldUpNeitherSmallOnesNorAnotherResources() {
        Connector stalling = connector();

        // One is read, four wait, and the last is turned away.
        List<Future<Kind>> stalled = Stream.generate(() -> kindOf(stalling, "stall", MAX_WAIT))
                .limit(6)
                .toList();
        join(Future.any(stalled));

        assertThat(stalled).filteredOn(Future::isComplete).map(Future::result).containsOnly(Kind.QUERY);
        assertThat(join(stalling.call(UpstreamQuery.plain("small"), MAX_WAIT)).results())
                .hasSize(1);
        Connector other = connector();
        List<Future<Page>> large = Stream.generate(() -> other.call(UpstreamQuery.plain("large"), MAX_WAIT))
                .limit(3)
                .toList();
        assertThat(large).allSatisfy(call -> assertThat(join(call).results()).hasSize(1));
    }

    @Test
    void aWaitForMemoryDoesNotUseUpTheTimeout() {
        Connector connector = connector();
        join(connector.call(UpstreamQuery.plain("large"), MAX_WAIT));
        Duration timeout = Duration.ofSeconds(2);
        assertThat(join(Future.fromCompletionStage(budget.largeBytes.acquire(2 * HttpReply.MAX_BYTES, MAX_WAIT))))
                .isTrue();

        Future<Page> waiting = connector.call(UpstreamQuery.plain("large"), timeout);
        assertThat(join(kindOf(connector, "silence", timeout.plusMillis(200)))).isEqualTo(Kind.TIMEOUT);
        budget.largeBytes.release(2 * HttpReply.MAX_BYTES);

        assertThat(join(waiting).results()).hasSize(1);
    }

    @Test
    void callsGiveTheirMemoryBackHoweverTheyEnd() {
        Connector connector = connector();
        join(Future.all(Stream.generate(() -> kindOf(connector, "stall", Duration.ofMillis(300)))
                .limit(4)
                .toList()));

        List<Future<Page>> calls = Stream.generate(() -> connector.call(UpstreamQuery.plain("large"), MAX_WAIT))
                .limit(4)
                .toList();

        assertThat(calls).allSatisfy(call -> assertThat(join(call).results()).hasSize(1));
        assertThat(join(Future.fromCompletionStage(budget.largeBytes.acquire(2 * HttpReply.MAX_BYTES, MAX_WAIT))))
                .isTrue();
        assertThat(join(Future.fromCompletionStage(budget.smallBytes.acquire(1 << 20, MAX_WAIT))))
                .isTrue();
    }

    private Connector connector() {
        return new Connector(
                Samples.resource("type: meilisearch, url: 'http://127.0.0.1:" + port + "?q={query}'"), vertx, budget);
    }

    private static Future<Kind> kindOf(Connector connector, String query, Duration timeout) {
        return connector
                .call(UpstreamQuery.plain(query), timeout)
                .transform(call -> Future.succeededFuture(((CallException) call.cause()).kind()));
    }

    private static <T> T join(Future<T> future) {
        return future.toCompletionStage().toCompletableFuture().join();
    }
}
