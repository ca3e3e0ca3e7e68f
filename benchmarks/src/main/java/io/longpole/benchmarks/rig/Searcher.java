package io.longpole.benchmarks.rig;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A client that, unlike wrk, can keep a fixed rate, time each request and look into its reply. */
public final class Searcher {
    private static final int MAX_CONNECTIONS = 8_192;

    private static final int AT_ONCE = 16;

    private final Vertx vertx;
    private final HttpClient client;

    public Searcher(Rig rig, int port) {
        this.vertx = rig.vertx();
        this.client = vertx.createHttpClient(
                new HttpClientOptions().setDefaultHost("127.0.0.1").setDefaultPort(port),
                new PoolOptions().setHttp1MaxSize(MAX_CONNECTIONS));
    }

    /** The nanoseconds until the last byte. It fails unless every resource was called for this request, and answered. */
    public Future<Long> miss(int query) {
        return time(
                Wrk.SEARCH + query,
                (reply, body) -> String.valueOf(reply.getHeader("Cache-Status")).contains("fwd=miss")
                        && body.contains("\"unresponsive_engines\":[]"));
    }

    /** The nanoseconds until the last byte. It fails unless the status is 200 and the reply passes the test. */
    public Future<Long> time(String uri, BiPredicate<HttpClientResponse, String> isRight) {
        long start = System.nanoTime();
        return client.request(HttpMethod.GET, uri)
                .compose(request -> request.idleTimeout(60_000)
                        .send()
                        .compose(reply -> reply.body().map(body -> {
                            long nanos = System.nanoTime() - start;
                            if (reply.statusCode() != 200 || !isRight.test(reply, body.toString())) {
                                throw new IllegalStateException("a wrong reply: " + reply.statusCode() + ", "
                                        + reply.getHeader("Cache-Status"));
                            }
                            return nanos;
                        })));
    }

    /** Asks for the queries from 1 to a count, a few at a time. */
    public void askEach(int count) {
        for (int first = 1; first <= count; first += AT_ONCE) {
            Future.all(IntStream.range(first, Math.min(count + 1, first + AT_ONCE))
                            .mapToObj(query -> time(Wrk.SEARCH + query, (reply, body) -> true))
                            .toList())
                    .toCompletionStage()
                    .toCompletableFuture()
                    .join();
        }
    }

    /** A request's status, and the nanoseconds until its last byte. */
    public record Timed(int status, long nanos, boolean isComplete) {}

    public Future<Timed> timeAny(String uri) {
        long start = System.nanoTime();
        return client.request(HttpMethod.GET, uri)
                .compose(request -> request.idleTimeout(60_000)
                        .send()
                        .compose(reply -> reply.body()
                                .map(body -> new Timed(
                                        reply.statusCode(),
                                        System.nanoTime() - start,
                                        body.toString().contains("\"unresponsive_engines\":[]")))));
    }

    /** Starts requests, which are numbered from 0, without waiting for the earlier ones. Returns once all have ended. */
    public <T> List<T> atAFixedRate(int count, int perSecond, IntFunction<Future<T>> request) {
        var replies = new ArrayList<Future<T>>();
        Promise<List<T>> all = Promise.promise();
        long start = System.nanoTime();
        vertx.setPeriodic(1, timer -> {
            long due = Math.min(count, 1 + (System.nanoTime() - start) * perSecond / 1_000_000_000);
            while (replies.size() < due) {
                replies.add(request.apply(replies.size()));
            }
            if (replies.size() == count) {
                vertx.cancelTimer(timer);
                Future.all(replies).map(ended -> ended.<T>list()).onComplete(all);
            }
        });
        return all.future().toCompletionStage().toCompletableFuture().join();
    }
}
