package io.longpole.broker.connector;

import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.CallException.Kind;
import io.longpole.input.settings.Access;
import io.netty.handler.proxy.ProxyConnectException;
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
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.PemTrustOptions;
import io.vertx.core.net.ProxyOptions;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Set;
import javax.net.ssl.SSLException;

/** The raw HTTP call to one resource, bounded in size. It fails only with {@link CallException}. */
final class Transport {
    static final String TLS_FAILED = "TLS handshake failed";

    private static final int MAX_CONNECTIONS = 1_024;
    private static final int MAX_WAITING = 2_048;
    private static final int MAX_REDIRECTS = 3;
    private static final int MAX_HEADER_BYTES = 64 << 10;
    private static final int HTTPS_PORT = 443;
    private static final int SEE_OTHER = 303;
    private static final Set<Integer> REDIRECTS = Set.of(301, 302, SEE_OTHER, 307, 308);

    private final HttpClient client;

    /**
     * A second response that comes late cannot be told from the answer to the connection's next request. So where answers
     * are private, each call has a connection of its own.
     */
    Transport(Access access, boolean areAnswersPrivate, Vertx vertx) {
        var options = new HttpClientOptions().setVerifyHost(true).setKeepAlive(!areAnswersPrivate);
        access.proxy().map(Transport::optionsFor).ifPresent(options::setProxyOptions);
        if (!access.authorities().isEmpty()) {
            var trust = new PemTrustOptions();
            access.authorities().forEach(pem -> trust.addCertValue(Buffer.buffer(pem)));
            options.setTrustOptions(trust);
        }
        this.client = vertx.httpClientBuilder()
                .with(options)
                .with(new PoolOptions().setHttp1MaxSize(MAX_CONNECTIONS).setMaxWaitQueueSize(MAX_WAITING))
                .withConnectHandler(connection -> {
                    StrictResponseDecoder.install(connection, MAX_HEADER_BYTES);
                    // The call reports the fault. Vert.x would log it too, with text of the resource's.
                    connection.exceptionHandler(failure -> {});
                })
                .build();
    }

    /** The call is dropped as soon as the outcome that it serves has failed. */
    Future<HttpReply> send(HttpRequest request, Duration timeout, Download download, Future<?> outcome) {
        return follow(request, timeout, download, outcome, 0);
    }

    private Future<HttpReply> follow(
            HttpRequest request, Duration timeout, Download download, Future<?> outcome, int redirects) {
        Promise<HttpReply> reply = Promise.promise();
        outcome.onFailure(reply::tryFail);
        // The caller's own timer must be the first to fire, so that a timeout is always reported as one.
        client.request(optionsFor(request).setConnectTimeout(timeout.toMillis() + 1_000))
                .onSuccess(connected -> write(connected, request, download, reply))
                .onFailure(failure -> reply.tryFail(unreached(failure, redirects)));
        return reply.future().compose(received -> {
            if (!REDIRECTS.contains(received.status())) {
                return Future.succeededFuture(received);
            }
            HttpRequest next;
            try {
                next = redirected(request, received, redirects);
            } catch (CallException unfollowed) {
                // A condition may know what it means.
                return Future.succeededFuture(received.notFollowedBecause(String.valueOf(unfollowed.getMessage())));
            }
            download.release();
            return follow(next, timeout, download, outcome, redirects + 1);
        });
    }

    private static void write(
            HttpClientRequest connected, HttpRequest request, Download download, Promise<HttpReply> reply) {
        connected.exceptionHandler(failure -> reply.tryFail(interrupted(failure)));
        // Whatever ends the call early, its connection must not go on waiting or downloading.
        reply.future().onFailure(failure -> connected.reset());
        if (!reply.future().isComplete()) {
            connected
                    .response()
                    .onSuccess(response -> read(request.url(), response, download, reply))
                    .onFailure(failure -> reply.tryFail(interrupted(failure)));
            request.body().ifPresentOrElse(connected::end, connected::end);
        }
    }

    private static void read(String url, HttpClientResponse response, Download download, Promise<HttpReply> reply) {
        Promise<byte[]> body = Promise.promise();
        reply.future().onFailure(body::tryFail);
        response.exceptionHandler(failure -> reply.tryFail(interrupted(failure)));
        download.read(response, body);
        body.future()
                .onSuccess(bytes ->
                        reply.tryComplete(new HttpReply(url, response.statusCode(), response.headers(), bytes)))
                .onFailure(reply::tryFail);
    }

    /**
     * A redirect to anywhere else would hand over the query and the credentials. Unlike a browser we keep the body,
     * without which many a search engine would answer with all that it has.
     */
    private static HttpRequest redirected(HttpRequest request, HttpReply reply, int redirects) {
        if (redirects == MAX_REDIRECTS) {
            throw new CallException("redirected more than " + MAX_REDIRECTS + " times");
        }
        HttpRequest next;
        RequestOptions to;
        try {
            String location = reply.header("Location").orElseThrow();
            String url = location.startsWith("?")
                    ? request.url().replaceFirst("\\?.*", "") + location
                    : URI.create(request.url()).resolve(location).toString();
            next = new HttpRequest(url, request.headers(), request.body().filter(body -> reply.status() != SEE_OTHER));
            to = optionsFor(next);
        } catch (RuntimeException e) {
            throw new CallException("HTTP " + reply.status() + " with no valid location");
        }
        RequestOptions from = optionsFor(request);
        if (!to.getHost().equalsIgnoreCase(from.getHost())) {
            throw new CallException("redirected to another host");
        }
        if (to.isSsl() && !from.isSsl()) {
            // Following it would hide that every call first sends its query and credentials in the clear.
            throw new CallException("redirected to https: use https://"
                    + (to.getPort() == HTTPS_PORT ? "" : " and port " + to.getPort()) + " in the resource's url");
        }
        if (!to.getPort().equals(from.getPort()) || !to.isSsl().equals(from.isSsl())) {
            throw new CallException(
                    to.isSsl().equals(from.isSsl()) ? "redirected to another port" : "redirected from https to http");
        }
        return next;
    }

    private static RequestOptions optionsFor(HttpRequest request) {
        var options = new RequestOptions()
                .setMethod(request.body().isPresent() ? HttpMethod.POST : HttpMethod.GET)
                .setAbsoluteURI(URI.create(request.url()).toASCIIString());
        request.headers().forEach(options::putHeader);
        return options;
    }

    private static ProxyOptions optionsFor(Access.Proxy proxy) {
        var options = new ProxyOptions().setHost(proxy.host()).setPort(proxy.port());
        proxy.login()
                .ifPresent(login -> options.setUsername(login.username())
                        .setPassword(login.password().reveal()));
        return options;
    }

    private static CallException unreached(Throwable failure, int redirects) {
        return failure instanceof ConnectionPoolTooBusyException
                ? new CallException("too many calls at once")
                : new CallException(redirects == 0 ? Kind.UNREACHED : Kind.INTERRUPTED, whyUnreached(failure));
    }

    /** The client's own messages can hold the URL, and with it a key, so none of them is passed on. */
    private static String whyUnreached(Throwable failure) {
        if (failure instanceof UnknownHostException) {
            return "unknown host";
        }
        if (failure instanceof ProxyConnectException) {
            return "the proxy did not connect";
        }
        return failure instanceof SSLException ? TLS_FAILED : "could not connect";
    }

    private static CallException interrupted(Throwable failure) {
        return new CallException(
                Kind.INTERRUPTED,
                failure instanceof HttpClosedException ? "the connection was closed early" : "the connection failed");
    }
}
