package io.longpole.store.redis;

import io.longpole.input.settings.RedisAccess.Node;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Asks a question about the topology once a second, of one node after another until one answers. Polling finds a failover
 * even where the old primary neither closes its connections nor redirects. Thread-safe.
 */
final class TopologyRefresher<T> {
    private static final long INTERVAL_MILLIS = 1_000;

    private final Vertx vertx;
    private final Supplier<List<Node>> nodesToAsk;
    private final Function<Node, Future<T>> question;
    private volatile @Nullable Future<T> latest;
    private volatile boolean isClosed;

    TopologyRefresher(Vertx vertx, Supplier<List<Node>> nodesToAsk, Function<Node, Future<T>> question) {
        this.vertx = vertx;
        this.nodesToAsk = nodesToAsk;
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
        return ask(nodesToAsk.get()).andThen(answer -> {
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

    private Future<T> ask(List<Node> nodes) {
        Future<T> answer = question.apply(nodes.get(0));
        if (nodes.size() == 1) {
            return answer;
        }
        // A node that is merely down must not hide that another refuses the login.
        return answer.recover(failure -> ask(nodes.subList(1, nodes.size()))
                .recover(later -> Future.failedFuture(RefusedException.isRefusal(failure) ? failure : later)));
    }

    void close() {
        isClosed = true;
    }
}
