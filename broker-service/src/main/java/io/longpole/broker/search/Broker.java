package io.longpole.broker.search;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.broker.codec.ResultCodec;
import io.longpole.broker.fanout.AsyncSemaphore;
import io.longpole.broker.fanout.Patience;
import io.longpole.broker.fanout.Timers;
import io.longpole.broker.fanout.Workers;
import io.longpole.broker.merge.Ranking;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Answers searches. Nothing here blocks a thread, and no failure of a resource or of Redis fails a search. */
@Singleton
public class Broker {
    private final QueryKeys keys;
    private final NearCache nearCache;
    private final HitCounter hitCounter;
    private final Refresher refresher;
    private final RequestLog requestLog;
    private final SearchMetrics metrics;
    private final Patience.Source patience;
    private final Exchange.Means means;

    Broker(
            QueryKeys keys,
            NearCache nearCache,
            HitCounter hitCounter,
            SharedCache sharedCache,
            Fetcher fetcher,
            Ranking ranking,
            Refresher refresher,
            RequestLog requestLog,
            SearchMetrics metrics,
            Patience.Source patience,
            Timers timers,
            Clock clock,
            ResultCodec codec,
            Workers workers) {
        this.keys = keys;
        this.nearCache = nearCache;
        this.hitCounter = hitCounter;
        this.refresher = refresher;
        this.requestLog = requestLog;
        this.metrics = metrics;
        this.patience = patience;
        this.means = new Exchange.Means(
                sharedCache,
                hitCounter,
                fetcher,
                ranking,
                timers,
                clock,
                codec,
                workers,
                new AsyncSemaphore(Runtime.getRuntime().maxMemory() / 8, timers));
    }

    public CompletableFuture<Reply> search(Search search) {
        return search(search, Optional.empty());
    }

    /**
     * Also tells of the reply so far: once with what was cached, and again as each resource but the last answers. The
     * listener is called on any thread, one call at a time, and never once the future is complete.
     */
    public CompletableFuture<Reply> search(Search search, Consumer<Reply> progress) {
        return search(search, Optional.of(progress));
    }

    private CompletableFuture<Reply> search(Search search, Optional<Consumer<Reply>> progress) {
        if (search.resources().isEmpty()) {
            return completedFuture(new Reply(List.of(), List.of(), false, false));
        }
        var inquiry = new Inquiry(search, keys.of(search), means.clock());
        Optional<Reply> near = nearCache.get(inquiry);
        if (near.isPresent()) {
            if (search.mayStore()) {
                hitCounter.count(inquiry, near.get().outcomes());
            }
            progress.ifPresent(listener -> listener.accept(near.get()));
            return completedFuture(noted(inquiry, near.get(), List.of()));
        }
        var exchange = new Exchange(inquiry, patience.fresh(), progress, means);
        return exchange.run().thenApply(reply -> {
            nearCache.offer(inquiry, reply);
            return noted(inquiry, reply, exchange.overdue());
        });
    }

    private Reply noted(Inquiry inquiry, Reply reply, List<Fetcher.Call> overdue) {
        refresher.note(inquiry, reply);
        metrics.record(inquiry, reply);
        requestLog.record(inquiry, reply.outcomes(), overdue);
        return reply;
    }
}
