package io.longpole.store.redis;

import io.longpole.input.settings.RedisAccess;
import io.longpole.input.settings.RedisAccess.Login;
import io.longpole.input.settings.RedisAccess.Node;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxException;
import io.vertx.core.net.KeyCertOptions;
import io.vertx.core.net.NetClientOptions;
import io.vertx.core.net.TrustOptions;
import io.vertx.core.tracing.TracingPolicy;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.ProtocolVersion;
import io.vertx.redis.client.Redis;
import io.vertx.redis.client.RedisConnection;
import io.vertx.redis.client.RedisOptions;
import io.vertx.redis.client.Request;
import io.vertx.redis.client.Response;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;

/**
 * Opens connections and logs in. Each connection has a Vert.x client to itself, since closing the client is the only way to
 * be rid of one that hangs. Thread-safe.
 */
final class ConnectionFactory {
    /** Ends the connections to nodes that no longer serve any of our slots. */
    private static final int IDLE_MINUTES = 4;

    /** The errors in a handshake that waiting does not mend, as it does {@code LOADING} or too many clients. */
    private static final Pattern REFUSAL = Pattern.compile("WRONGPASS|NOAUTH|NOPERM|DENIED|ERR (?!max )");

    private final Vertx vertx;
    private final NetClientOptions network;
    private final Duration responseTimeout;
    private final List<List<String>> loginCommands;
    private final Set<Redis> clients;
    private volatile boolean isClosed;

    /** A connection in the making, and the way to end it at any stage. */
    record Attempt(Future<RedisConnection> connection, Runnable disconnect) {}

    private ConnectionFactory(
            Vertx vertx,
            NetClientOptions network,
            Duration responseTimeout,
            List<List<String>> loginCommands,
            Set<Redis> clients) {
        this.vertx = vertx;
        this.network = network;
        this.responseTimeout = responseTimeout;
        this.loginCommands = loginCommands;
        this.clients = clients;
    }

    static ConnectionFactory of(Vertx vertx, RedisAccess access, Duration responseTimeout) {
        var network = new NetClientOptions()
                .setMetricsName("redis.client")
                .setTcpKeepAlive(true)
                .setConnectTimeout((int) stepLimitMillis(responseTimeout))
                .setSslHandshakeTimeout(stepLimitMillis(responseTimeout))
                .setSslHandshakeTimeoutUnit(TimeUnit.MILLISECONDS)
                .setIdleTimeout(IDLE_MINUTES)
                .setIdleTimeoutUnit(TimeUnit.MINUTES)
                .setSsl(access.usesTls())
                .setHostnameVerificationAlgorithm("HTTPS");
        if (access.usesTls()) {
            network.setTrustOptions(TrustOptions.wrap(access.trust()));
            access.certificate().ifPresent(own -> network.setKeyCertOptions(KeyCertOptions.wrap(own.keys())));
        }
        return new ConnectionFactory(
                vertx, network, responseTimeout, access.loginCommands(), ConcurrentHashMap.newKeySet());
    }

    /** Its connections are closed with this factory's. */
    ConnectionFactory withLogin(List<List<String>> commands) {
        return new ConnectionFactory(vertx, network, responseTimeout, commands, clients);
    }

    /** How long a node may be silent while an answer is due. */
    Duration responseTimeout() {
        return responseTimeout;
    }

    /** The connection belongs to the caller's event loop. */
    Attempt connect(Node node) {
        if (isClosed) {
            return new Attempt(Future.failedFuture("the client is closed"), () -> {});
        }
        if (!hasHost(node)) {
            // Vert.x would connect to localhost instead, and hand it the password.
            return new Attempt(Future.failedFuture("that is no valid host name or address"), () -> {});
        }
        Redis client = Redis.createClient(
                vertx,
                new RedisOptions()
                        .setConnectionString((network.isSsl() ? "rediss://" : "redis://") + node)
                        .setNetClientOptions(network)
                        .setPreferredProtocolVersion(ProtocolVersion.RESP2)
                        .setTracingPolicy(TracingPolicy.IGNORE)
                        .setPoolName("longpole")
                        .setPoolCleanerInterval(-1)
                        .setMaxWaitingHandlers(NodeConnection.MAX_UNANSWERED));
        clients.add(client);
        Future<RedisConnection> connected = client.connect();
        return new Attempt(connected.compose(this::handshake).recover(this::explain), () -> {
            // Vert.x logs an error if it is closed within a TLS handshake, so that is left to end first.
            connected.onComplete(ended -> disconnect(client));
            if (!connected.isComplete()) {
                vertx.setTimer(2 * stepLimitMillis(responseTimeout), timer -> disconnect(client));
            }
        });
    }

    static boolean hasHost(Node node) {
        try {
            return new URI("redis://" + node).getHost() != null;
        } catch (URISyntaxException e) {
            return false;
        }
    }

    /** For connecting, and for the handshake. Longer than the response timeout, so that it is a connection that finds a node silent. */
    private static long stepLimitMillis(Duration responseTimeout) {
        return 2 * responseTimeout.toMillis();
    }

    private Future<RedisConnection> handshake(RedisConnection connection) {
        Future<?> login = Future.succeededFuture();
        for (List<String> words : loginCommands) {
            Request request = Request.cmd(words.get(0).equals("AUTH") ? Command.AUTH : Command.SELECT);
            words.stream().skip(1).forEach(request::arg);
            login = login.compose(before -> connection.send(request));
        }
        Future<Response> pong = login.compose(done -> connection.send(Request.cmd(Command.PING)));
        return pong.map(connection).recover(failure -> {
            String reason = Login.withoutEcho(String.valueOf(failure.getMessage()));
            if (REFUSAL.matcher(reason).lookingAt()) {
                return Future.failedFuture(new RefusedException(reason));
            }
            // Under TLS 1.3 the handshake is over for the client before the server has judged its certificate.
            return Future.failedFuture(
                    network.isSsl() && !(failure instanceof Response)
                            ? new RefusedException("it hung up after the TLS handshake" + certificateAdvice())
                            : new VertxException(reason, true));
        });
    }

    /** The innermost cause is the one that says what is wrong with a certificate. */
    private Future<RedisConnection> explain(Throwable failure) {
        Throwable cause = failure;
        while (cause.getCause() != null) {
            cause = cause.getCause();
        }
        String reason = String.valueOf(cause.getMessage());
        if (cause instanceof GeneralSecurityException) {
            return Future.failedFuture(new RefusedException(reason));
        }
        if (cause instanceof SSLException && reason.contains("fatal alert")) {
            return Future.failedFuture(new RefusedException(reason + certificateAdvice()));
        }
        return Future.failedFuture(cause);
    }

    private String certificateAdvice() {
        return RedisAccess.certificateAdvice(network.getKeyCertOptions() != null);
    }

    private void disconnect(Redis client) {
        if (clients.remove(client)) {
            client.close();
        }
    }

    void close() {
        isClosed = true;
        clients.forEach(this::disconnect);
    }
}
