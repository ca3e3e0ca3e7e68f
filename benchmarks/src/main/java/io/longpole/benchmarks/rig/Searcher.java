package io.longpole.benchmarks.rig;

import io.vertx.core.Future;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import java.util.function.BiPredicate;

/** A client that, unlike wrk, can keep a fixed rate, time each request and look into its reply. */
public final class Searcher {
    private static final int MAX_CONNECTIONS = 4_096;

    private final HttpClient client;

    public Searcher(Rig rig, int port) {
        this.client = rig.vertx()
                .createHttpClient(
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
}
