package io.longpole.broker.connector;

import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceSettings;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Function;

/** Asks one resource and maps its answer. It makes one attempt, and knows nothing of limits or caching. */
public final class Connector {
    /** A reply of up to this size takes about a millisecond to map. A larger one is mapped off the event loop. */
    private static final int SMALL_REPLY_BYTES = 128 << 10;

    private final ResourceSettings settings;
    private final Vertx vertx;
    private final RequestWriter requests;
    private final Transport transport;
    private final ResultMapper mapper;

    private final String fingerprint;

    public Connector(ResourceSettings settings, Vertx vertx) {
        ResourceApi api = settings.api();
        this.settings = settings;
        this.vertx = vertx;
        this.requests = new RequestWriter(api, settings.forwardedHeaders());
        this.transport = new Transport(api.access(), vertx);
        this.mapper = new ResultMapper(api.reply());

        // Every mock service gives the same results, so brokers that each have their own still share entries.
        this.fingerprint = settings.mock().isPresent() ? "mock" : Fingerprint.of(api, settings.forwardedHeaders());
        Rehearsal.run(requests, api.reply());
    }

    /** The future ends within the timeout, and fails only with a {@link CallException}. */
    public Future<Page> call(Question question, Duration timeout) {
        return exchange(question, timeout, this::pageOf);
    }

    /** Makes the same call, and says what a person needs to mend the settings. The future does not fail. */
    public Future<Probe> probe(Question question, Duration timeout) {
        var examiner = new Examiner(settings, mapper, this::pageOf);
        return exchange(question, timeout, examiner::examine).otherwise(examiner::unanswered);
    }

    /** Ties an entry to the settings that shaped it: after a change to them, the old entries are misses. */
    public String fingerprint() {
        return fingerprint;
    }

    private <T> Future<T> exchange(Question question, Duration timeout, Function<HttpReply, T> reader) {
        Promise<T> outcome = Promise.promise();
        long timer = vertx.setTimer(
                Math.max(1, timeout.toMillis()),
                fired -> outcome.tryFail(new CallException(CallException.Kind.TIMEOUT, "timeout")));
        Future.succeededFuture(question)
                .compose(asked -> transport.send(requests.write(asked), timeout, outcome.future()))
                .compose(reply -> reply.fitsIn(SMALL_REPLY_BYTES)
                        ? Future.succeededFuture(reader.apply(reply))
                        : vertx.executeBlocking(() -> reader.apply(reply), false))
                .onSuccess(outcome::tryComplete)
                .onFailure(failure -> outcome.tryFail(
                        failure instanceof CallException
                                ? failure
                                : new CallException("the call could not be made or read")));
        return outcome.future().onComplete(ended -> vertx.cancelTimer(timer));
    }

    private Page pageOf(HttpReply reply) {
        if (reply.status() != 200) {
            throw Statuses.failureOf(reply, !settings.forwardedHeaders().isEmpty(), Instant.now());
        }
        return new Page(mapper.map(mapper.parse(reply)), reply.cacheControl(), reply.age());
    }
}
