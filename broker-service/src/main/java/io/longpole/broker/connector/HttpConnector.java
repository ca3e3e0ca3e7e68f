package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.ResourceSettings;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.ConnectionPoolTooBusyException;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpClosedException;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import java.net.ConnectException;
import java.net.URI;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Base64;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** The raw HTTP call to one resource, bounded in time and in size. It fails only with {@link CallException}. */
final class HttpConnector {
    private static final int MAX_REPLY_MEGABYTES = 5;
    private static final int MAX_CONNECTIONS = 1_024;
    private static final int MAX_WAITING = 2_048;
    private static final Set<Integer> QUERY_REFUSED = Set.of(400, 404, 413, 414, 422, 431);

    /** A whole reply of status 200. */
    record Reply(Buffer body, @Nullable String contentType) {}

    private final ResourceSettings settings;
    private final Vertx vertx;
    private final HttpClient client;
    private final Optional<String> basicCredentials;

    HttpConnector(ResourceSettings settings, Vertx vertx) {
        this.settings = settings;
        this.vertx = vertx;
        this.basicCredentials = basicCredentials(urlOf(Question.plain("q")));
        this.client = vertx.httpClientBuilder()
                .with(new HttpClientOptions()
                        .setDecompressionSupported(true)
                        .setMaxHeaderSize(64 * 1024)
                        .setMaxRedirects(3))
                .with(new PoolOptions().setHttp1MaxSize(MAX_CONNECTIONS).setMaxWaitQueueSize(MAX_WAITING))
                .withRedirectHandler(this::followOnSameOrigin)
                .build();
    }

    Future<Reply> get(Question question, Duration timeout) {
        Promise<Reply> reply = Promise.promise();
        long timeoutMillis = timeout.toMillis();
        long timer = vertx.setTimer(
                timeoutMillis, fired -> reply.tryFail(new CallException(CallException.Kind.TIMEOUT, "timeout")));
        client.request(optionsFor(urlOf(question)).setConnectTimeout(timeoutMillis + 1_000))
                .onSuccess(request -> send(request, reply))
                .onFailure(failure -> reply.tryFail(describe(failure)));
        return reply.future().onComplete(ended -> vertx.cancelTimer(timer));
    }

    private static void send(HttpClientRequest request, Promise<Reply> reply) {
        request.exceptionHandler(failure -> reply.tryFail(describe(failure)));
        // Whatever ends the call early, its connection must not go on waiting or downloading.
        reply.future().onFailure(failure -> request.reset());
        if (!reply.future().isComplete()) {
            request.send()
                    .onSuccess(response -> read(response, reply))
                    .onFailure(failure -> reply.tryFail(describe(failure)));
        }
    }

    private static void read(HttpClientResponse response, Promise<Reply> reply) {
        Buffer body = Buffer.buffer();
        response.exceptionHandler(failure -> reply.tryFail(describe(failure)));
        response.handler(chunk -> {
            if (body.length() + chunk.length() > MAX_REPLY_MEGABYTES << 20) {
                reply.tryFail(new CallException("the reply is over " + MAX_REPLY_MEGABYTES + " MB"));
            } else if (!reply.future().isComplete()) {
                body.appendBuffer(chunk);
            }
        });
        response.endHandler(end -> {
            int status = response.statusCode();
            if (status == 200) {
                reply.tryComplete(new Reply(body, response.getHeader(HttpHeaders.CONTENT_TYPE)));
            } else {
                var kind = QUERY_REFUSED.contains(status) ? CallException.Kind.QUERY : CallException.Kind.RESOURCE;
                reply.tryFail(new CallException(kind, "HTTP " + status));
            }
        });
        reply.future().onFailure(failure -> response.request().reset());
    }

    private String urlOf(Question question) {
        return settings.api()
                .url()
                .fill((placeholder, before) -> Urls.encodeComponent(
                        question.valueOf(Parameter.valueOf(placeholder.toUpperCase(Locale.ROOT)))));
    }

    private RequestOptions optionsFor(String url) {
        var options = new RequestOptions()
                .setAbsoluteURI(URI.create(url).toASCIIString())
                .setFollowRedirects(true)
                .putHeader(HttpHeaders.ACCEPT, "application/json")
                .putHeader(HttpHeaders.USER_AGENT, "Longpole");
        basicCredentials.ifPresent(credentials -> options.putHeader(HttpHeaders.AUTHORIZATION, credentials));
        return options;
    }

    /** A redirect to anywhere else would hand over the query and the credentials. */
    private Future<RequestOptions> followOnSameOrigin(HttpClientResponse response) {
        String location = response.getHeader(HttpHeaders.LOCATION);
        try {
            RequestOptions from = optionsFor(urlOf(Question.plain("q")));
            RequestOptions to = optionsFor(URI.create(response.request().absoluteURI())
                    .resolve(Objects.requireNonNullElse(location, "//"))
                    .toString());
            if (to.getHost().equalsIgnoreCase(from.getHost())
                    && to.getPort().equals(from.getPort())
                    && to.isSsl().equals(from.isSsl())) {
                return Future.succeededFuture(to);
            }
            return Future.failedFuture(new CallException("redirected to another host"));
        } catch (RuntimeException e) {
            return Future.failedFuture(new CallException("HTTP " + response.statusCode() + " with no valid location"));
        }
    }

    private static Optional<String> basicCredentials(String url) {
        String authority = URI.create(url).getRawAuthority();
        int at = authority.lastIndexOf('@');
        if (at < 0) {
            return Optional.empty();
        }
        String credentials = URLDecoder.decode(authority.substring(0, at).replace("+", "%2B"), UTF_8);
        String pair = credentials.contains(":") ? credentials : credentials + ":";
        return Optional.of("Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
    }

    /** The client's own messages can hold the URL, and with it a key, so none of them is passed on. */
    private static CallException describe(Throwable failure) {
        if (failure instanceof CallException described) {
            return described;
        }
        if (failure instanceof UnknownHostException) {
            return new CallException("unknown host");
        }
        if (failure instanceof ConnectException) {
            return new CallException("could not connect");
        }
        if (failure instanceof SSLException) {
            return new CallException("TLS handshake failed");
        }
        if (failure instanceof ConnectionPoolTooBusyException) {
            return new CallException("too many calls at once");
        }
        return new CallException(
                failure instanceof HttpClosedException ? "the connection was closed early" : "the connection failed");
    }
}
