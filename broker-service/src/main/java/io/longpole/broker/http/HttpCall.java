package io.longpole.broker.http;

import static io.netty.handler.codec.http.HttpResponseStatus.BAD_REQUEST;
import static io.netty.handler.codec.http.HttpResponseStatus.INTERNAL_SERVER_ERROR;
import static io.netty.handler.codec.http.HttpResponseStatus.OK;
import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.longpole.broker.http.ApiKeys.KeyedPath;
import io.longpole.core.query.QueryText;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.ClientSettings;
import io.longpole.service.Form;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.net.HostAndPort;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One request and its response. It is used only on the request's event loop, except where a method says otherwise. */
public final class HttpCall {
    private static final Logger LOG = Logger.getLogger(HttpCall.class);
    private static final int MAX_BODY_BYTES = 64 << 10;
    private static final int MAX_RECORDED_HEADER = 512;
    private static final Form NO_PARAMETERS = Form.of(null);

    // Every response has these, so they are encoded once.
    private static final CharSequence PRIVATE = HttpHeaders.createOptimized("private, no-cache");
    private static final CharSequence CONTENT_TYPE_OPTIONS = HttpHeaders.createOptimized("X-Content-Type-Options");
    private static final CharSequence NO_SNIFF = HttpHeaders.createOptimized("nosniff");

    private final HttpServerRequest request;
    private final HttpServerResponse response;
    private final KeyedPath path;
    private final Context loop = Vertx.currentContext();
    private final ResponseWriter writer;
    private Optional<ClientSettings> client = Optional.empty();
    private Form form = NO_PARAMETERS;
    private JsonNode json = MissingNode.getInstance();
    private @Nullable String query;
    private @Nullable Buffer sentBody;

    /** The request headers on which the response depends. The framework has checked the host. */
    private final Set<CharSequence> headersRead = new CopyOnWriteArraySet<>(List.of(HttpHeaders.HOST));

    private Consumer<String> explanation =
            reason -> send(Body.json(JsonNodeFactory.instance.objectNode().put("error", reason)));

    HttpCall(HttpServerRequest request, KeyedPath path) {
        this.request = request;
        this.response = request.response();
        this.path = path;
        this.writer = new ResponseWriter(response, loop);
        // Longpole is the cache. One in front of it would outlive a purge, and could mix up users.
        header(HttpHeaders.CACHE_CONTROL, PRIVATE);
        header(CONTENT_TYPE_OPTIONS, NO_SNIFF);
    }

    public HttpServerRequest request() {
        return request;
    }

    public KeyedPath path() {
        return path;
    }

    /** Empty unless the request has a named client's key. */
    public Optional<ClientSettings> client() {
        return client;
    }

    void admitAs(Optional<ClientSettings> admitted) {
        client = admitted;
    }

    public Form form() {
        return form;
    }

    /** The body of an endpoint that takes JSON. It is missing until it has been read. */
    public JsonNode json() {
        return json;
    }

    void takeJson(JsonNode body) {
        json = body;
    }

    /** The parameter {@code q}, normalised once. It may be empty or too long, and {@code null} is a word in it. */
    public String query() {
        if (query == null) {
            query = queryIn(form);
        }
        return query;
    }

    public static String queryIn(Form form) {
        return form.firstNonEmpty("q", QueryText::normalize).orElse("");
    }

    /** All values of a request header, with commas between. Empty if there is none. */
    public String sent(CharSequence name) {
        headersRead.add(name);
        return request.headers().contains(name)
                ? String.join(",", request.headers().getAll(name))
                : "";
    }

    /** The scheme, host and port by which the client knows this broker. */
    public String origin() {
        HostAndPort host = request.authority();
        return request.scheme() + "://"
                + (host == null
                        ? request.localAddress().toString()
                        : host.host() + (host.port() < 0 ? "" : ":" + host.port()));
    }

    /** Reads the parameters of the URL and of a form body, and then goes on. */
    void readForm(Runnable next) {
        form = Form.of(request.query());
        if (!request.method().equals(HttpMethod.POST)) {
            request.resume();
            next.run();
            return;
        }
        readBody(body -> {
            // Some clients post with a JSON content type and no body, so that type alone is no fault.
            if (sent(HttpHeaders.CONTENT_TYPE)
                    .toLowerCase(Locale.ROOT)
                    .startsWith("application/x-www-form-urlencoded")) {
                form = form.and(body.getBytes());
            } else if (body.length() > 0 && form.names().isEmpty()) {
                throw new BadInputException("parameters belong in the URL or in a URL-encoded form");
            }
            next.run();
        });
    }

    void readBody(Consumer<Buffer> next) {
        if (sent(HttpHeaders.EXPECT).equalsIgnoreCase("100-continue")) {
            response.writeContinue();
        }
        Buffer body = Buffer.buffer();
        request.handler(part -> {
            if (body.length() <= MAX_BODY_BYTES && body.appendBuffer(part).length() > MAX_BODY_BYTES) {
                refuse(REQUEST_ENTITY_TOO_LARGE, "the body is over 64 KB");
            }
        });
        request.endHandler(end -> attempt(() -> next.accept(body)));
        request.resume();
    }

    /** Runs a step, unless the response has ended. Whatever the step throws becomes the response. */
    void attempt(Runnable step) {
        if (isOver()) {
            return;
        }
        try {
            step.run();
        } catch (BadInputException e) {
            refuse(BAD_REQUEST, String.valueOf(e.getMessage()));
        } catch (Refusal e) {
            refuse(e.status(), String.valueOf(e.getMessage()));
        } catch (RuntimeException e) {
            fail(e);
        }
    }

    /** Whether the response has ended or the client has left. Any thread may ask. */
    boolean isOver() {
        return response.ended() || response.closed();
    }

    /** Attempts a step on the event loop. Any thread may call this. */
    void attemptOnLoop(Runnable step) {
        loop.runOnContext(turn -> attempt(step));
    }

    /** A future with the same outcome, whose dependents run on the event loop. */
    <T> CompletableFuture<T> onLoop(CompletableFuture<T> future) {
        return future.isDone()
                ? future
                : Future.fromCompletionStage(future, loop).toCompletionStage().toCompletableFuture();
    }

    /** Attempts a step with the future's value, at once if it has one. Its failure fails the request. */
    <T> void whenDone(CompletableFuture<T> future, Consumer<T> step) {
        if (future.isDone() && !future.isCompletedExceptionally()) {
            attempt(() -> step.accept(future.join()));
        } else {
            Future.fromCompletionStage(future, loop)
                    .onComplete(value -> attempt(() -> step.accept(value)), fault -> attempt(() -> fail(fault)));
        }
    }

    /** The framework would log the URL, and the fault's message may quote it too: both can hold a query or a key. */
    private void fail(Throwable thrown) {
        Throwable fault =
                thrown instanceof CompletionException ? Objects.requireNonNullElse(thrown.getCause(), thrown) : thrown;
        var wordless = new IllegalStateException(fault.getClass().getName());
        wordless.setStackTrace(fault.getStackTrace());
        LOG.error("A request failed", wordless);
        if (hasBegun()) {
            response.reset();
        } else {
            refuse(INTERNAL_SERVER_ERROR, "the broker failed; its log says where");
        }
    }

    /** From now on the reason for a refusal is sent this way, not as JSON. */
    public void explainRefusalsWith(Consumer<String> explanation) {
        this.explanation = explanation;
    }

    void refuse(HttpResponseStatus status, String reason) {
        // What is left of a body is read and dropped: closing on a client that is still sending can cost it the reply.
        if (!request.isEnded()) {
            request.resume();
        }
        status(status);
        explanation.accept(reason);
    }

    public int status() {
        return response.getStatusCode();
    }

    public HttpCall status(HttpResponseStatus status) {
        response.setStatusCode(status.code());
        return this;
    }

    public HttpCall header(CharSequence name, CharSequence value) {
        response.headers().set(name, value);
        return this;
    }

    /** Says that the response depends on a request header. */
    public void vary(String name) {
        String others = response.headers().get(HttpHeaders.VARY);
        header(HttpHeaders.VARY, others == null ? name : others + ", " + name);
    }

    public void send(Body body) {
        sending(body).run();
    }

    /** Compresses the body if that is wanted, and returns the step that sends it. Any thread may call this. */
    public Runnable sending(Body body) {
        boolean compresses = body.isWorthCompressing() && Body.offersGzip(sent(HttpHeaders.ACCEPT_ENCODING));
        Buffer bytes = compresses ? body.gzipped() : body.plain();
        return () -> {
            header(HttpHeaders.CONTENT_TYPE, body.type());
            vary("Accept-Encoding");
            if (compresses) {
                header(HttpHeaders.CONTENT_ENCODING, "gzip");
            }
            sentBody = bytes;
            writer.send(bytes);
        };
    }

    /** The response, if it was a 200 that has been sent whole, left the connection open, and depends on no long header. */
    Optional<RecordedResponse> recorded() {
        return Optional.ofNullable(sentBody)
                .filter(body -> response.ended()
                        && status() == OK.code()
                        && !response.headers().contains(HttpHeaders.CONNECTION)
                        && headersRead.stream().allMatch(name -> sent(name).length() <= MAX_RECORDED_HEADER))
                .map(body -> new RecordedResponse(
                        headersRead.stream()
                                .map(name -> Map.entry(name, sent(name)))
                                .toList(),
                        response.headers(),
                        body));
    }

    /** Starts a response that is sent in parts. It is not compressed, so that nothing holds a part back. */
    public void begin(String type) {
        header(HttpHeaders.CONTENT_TYPE, type).header("X-Accel-Buffering", "no");
        response.setChunked(true);
    }

    public boolean hasBegun() {
        return response.headWritten();
    }

    /** Whether the client has yet to read much of what was written. */
    boolean isBehind() {
        return response.writeQueueFull();
    }

    public void write(Buffer part) {
        writer.write(part);
    }

    /** Attempts a step once all parts so far are on their way, and a pause has passed. */
    void afterWriting(long pauseMillis, Runnable step) {
        writer.afterWriting(() -> {
            if (pauseMillis == 0) {
                attempt(step);
            } else {
                loop.owner().setTimer(pauseMillis, over -> attempt(step));
            }
        });
    }

    public void end() {
        writer.end();
    }
}
