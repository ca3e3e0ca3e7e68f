package io.longpole.store.redis;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Asks a question about the topology once a second. Polling finds a failover even where the old primary neither
 * closes its connections nor redirects. Thread-safe.
 */
final class TopologyRefresher<T> {
    private static final long INTERVAL_MILLIS = 1_000;

    private final Vertx vertx;
    private final Supplier<Future<T>> question;
    private volatile @Nullable Future<T> latest;
    private volatile boolean isClosed;

    TopologyRefresher(Vertx vertx, Supplier<Future<T>> question) {
        this.vertx = vertx;
        this.question = question;
    }

    /** The last answer, which outlives the nodes that gave it; or the last failure, if there has never been one. */
    Future<T> latest() {
        Future<T> known = latest;
        return known != null ? known : begin();
    }

    private synchronized Future<T> begin() {
        Future<T> known = latest;
        if (known == null) {
            Promise<T> first = Promise.promise();
            known = first.future();
            latest = known;
            poll().onComplete(first);
        }
        return known;
    }

    private Future<T> poll() {
        return question.get().andThen(answer -> {
            if (answer.succeeded()) {
                latest = Future.succeededFuture(answer.result());
            } else if (latest == null || !latest.succeeded()) {
                latest = Future.failedFuture(answer.cause());
            }
            if (!isClosed) {
                vertx.setTimer(INTERVAL_MILLIS, timer -> poll());
            }
        });
    }

    void close() {
        isClosed = true;
    }
}
