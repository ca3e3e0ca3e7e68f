package io.longpole.broker.connector;

import io.longpole.engine.time.AsyncSemaphore;
import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.Page;
import io.longpole.engine.upstream.Upstream;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.ReplyForm;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceSettings;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;

/** Asks one resource and maps its answer. It makes one attempt, and knows nothing of limits or caching. */
public final class Connector {
    /** Markup is slower to parse than JSON, so less of it is read on the event loop. */
    private static final int SMALL_MARKUP_BYTES = 8 << 10;

    private final ResourceSettings settings;
    private final Vertx vertx;
    private final ReplyBudget budget;
    private final ReplyBudget.Share budgetShare;
    private final RequestWriter requests;
    private final Transport transport;
    private final ResponseClassifier classifier;
    private final int bytesReadOnEventLoop;

    /** For a process that makes few calls. */
    public Connector(ResourceSettings settings, Vertx vertx) {
        this(settings, vertx, ReplyBudget.ofHeap(new VertxScheduler(vertx)));
    }

    public Connector(ResourceSettings settings, Vertx vertx, ReplyBudget budget) {
        ResourceApi api = settings.api();
        boolean forwardsHeaders = !settings.forwardedHeaders().isEmpty();
        this.settings = settings;
        this.vertx = vertx;
        this.budget = budget;
        this.budgetShare = budget.newResourceShare();
        this.requests = new RequestWriter(api, settings.forwardedHeaders());
        this.transport = new Transport(api.access(), forwardsHeaders, vertx);
        this.classifier = new ResponseClassifier(api.reply(), forwardsHeaders);
        this.bytesReadOnEventLoop = api.reply().syntax() == ReplyForm.Syntax.JSON
                        && api.reply().html().isEmpty()
                ? ReplyBudget.SMALL_BYTES
                : SMALL_MARKUP_BYTES;
        Warmup.run(requests, api.reply());
    }

    /** The timeout leaves out any wait for the broker's own memory. The future fails only with a {@link CallException}. */
    public Future<Page> call(UpstreamQuery upstreamQuery, Duration timeout) {
        return new Call<>(requests, timeout, reply -> classifier.pageOf(reply, upstreamQuery.query()))
                .start(upstreamQuery);
    }

    public Upstream asUpstream() {
        return (query, timeout) -> call(query, timeout).toCompletionStage().toCompletableFuture();
    }

    /** Makes the same call, and says what a person needs to mend the settings. The future does not fail. */
    public Future<Probe> probe(UpstreamQuery upstreamQuery, Duration timeout) {
        var diagnostics = new ReplyDiagnostics(settings, reply -> classifier.pageOf(reply, upstreamQuery.query()));
        Function<RequestWriter, Future<Probe>> probe = writer -> new Call<>(writer, timeout, diagnostics::diagnose)
                .start(upstreamQuery)
                .otherwise(diagnostics::unanswered);
        ResourceApi api = settings.api();
        return probe.apply(requests).compose(asMapped -> {
            if (!ReplyDiagnostics.listsFields(asMapped) || api.projection().isEmpty() || settings.fee() > 0) {
                return Future.succeededFuture(asMapped);
            }
            // The field that the mapping lacks is one that the engine was not asked for.
            var whole = new ResourceApi(api.url(), api.request(), api.reply(), List.of(), api.access());
            return probe.apply(new RequestWriter(whole, settings.forwardedHeaders()))
                    .map(unprojected -> ReplyDiagnostics.listsFields(unprojected) ? unprojected : asMapped);
        });
    }

    /** One exchange. All but its parsing happens on one event loop. */
    private final class Call<T> {
        private final RequestWriter writer;
        private final Duration timeout;
        private final Function<HttpReply, T> reader;
        private final Context context = vertx.getOrCreateContext();
        private final Promise<T> outcome = Promise.promise();
        private final Download download;
        private final CallTimer timer;

        Call(RequestWriter writer, Duration timeout, Function<HttpReply, T> reader) {
            this.writer = writer;
            this.timeout = timeout;
            this.reader = reader;
            this.timer = new CallTimer(
                    timeout,
                    new VertxScheduler(vertx),
                    () -> outcome.tryFail(new CallException(CallException.Kind.TIMEOUT, "timeout")));
            this.download = new Download(budget, budgetShare, context, timer);
        }

        Future<T> start(UpstreamQuery upstreamQuery) {
            if (Context.isOnEventLoopThread()) {
                run(upstreamQuery);
            } else {
                context.runOnContext(now -> run(upstreamQuery));
            }
            return outcome.future();
        }

        private void run(UpstreamQuery upstreamQuery) {
            timer.resume();
            Future.succeededFuture(upstreamQuery)
                    .compose(asked -> asked.objectionOf(settings)
                            .map(reason -> Future.<HttpReply>failedFuture(new CallException(reason)))
                            .orElseGet(() -> transport.send(writer.write(asked), timeout, download, outcome.future())))
                    .andThen(arrived -> timer.pause())
                    .compose(this::parse)
                    .andThen(ended -> download.release())
                    .onSuccess(outcome::tryComplete)
                    .onFailure(failure -> outcome.tryFail(
                            failure instanceof CallException
                                    ? failure
                                    : new CallException("the call could not be made or read")));
        }

        /** How large a compressed reply is shows only as it is inflated. */
        private Future<T> parse(HttpReply reply) {
            if (reply.fitsIn(bytesReadOnEventLoop)) {
                return Future.succeededFuture(reader.apply(reply));
            }
            return onWorker(
                            budget.smallParses,
                            () -> reply.fitsIn(ReplyBudget.SMALL_BYTES)
                                    ? Optional.of(reader.apply(reply))
                                    : Optional.<T>empty())
                    .compose(small -> small.map(Future::succeededFuture)
                            .orElseGet(() -> onWorker(budget.largeParses, () -> reader.apply(reply))));
        }

        private <R> Future<R> onWorker(AsyncSemaphore parses, Callable<R> work) {
            return Future.fromCompletionStage(parses.acquire(1, ReplyBudget.LONGEST_WAIT), context)
                    .compose(isGranted -> {
                        Future<R> done = isGranted
                                ? context.executeBlocking(work, false)
                                : Future.failedFuture(new CallException(Download.BUSY));
                        return done.andThen(ended -> parses.release(isGranted ? 1 : 0));
                    });
        }
    }
}
