package io.longpole.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.longpole.simulator.log.LoggedRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.UnknownHostException;
import java.util.StringJoiner;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.HttpException;
import org.apache.hc.core5.http.HttpHost;
import org.apache.hc.core5.http.HttpStatus;
import org.apache.hc.core5.http.NoHttpResponseException;
import org.apache.hc.core5.http.impl.bootstrap.HttpRequester;
import org.apache.hc.core5.http.impl.bootstrap.RequesterBootstrap;
import org.apache.hc.core5.http.io.SocketConfig;
import org.apache.hc.core5.http.message.BasicClassicHttpRequest;
import org.apache.hc.core5.http.protocol.HttpCoreContext;
import org.apache.hc.core5.io.CloseMode;
import org.apache.hc.core5.util.TimeValue;
import org.apache.hc.core5.util.Timeout;

/**
 * Searches over kept-alive connections. It blocks, since a load generator often shares its cores with what it
 * measures, and blocking calls hand nothing from thread to thread. Thread-safe.
 */
final class SearchClient implements AutoCloseable {
    private final Target target;
    private final Timeout timeout;
    private final HttpRequester http;

    SearchClient(Target target, int concurrency) {
        this.target = target;
        this.timeout = Timeout.of(target.timeout());
        this.http = RequesterBootstrap.bootstrap()
                .setSocketConfig(SocketConfig.custom()
                        .setSoTimeout(timeout)
                        .setTcpNoDelay(true)
                        .build())
                .setDefaultMaxPerRoute(concurrency)
                .setMaxTotal(concurrency * target.searchUrls().size())
                .create();
    }

    /** Fails unless something listens at every address. It sends no search, which would change the cache. */
    void checkReachable() {
        for (URI url : target.searchUrls()) {
            int port = url.getPort() >= 0 ? url.getPort() : url.getScheme().equals("https") ? 443 : 80;
            try (var socket = new Socket()) {
                socket.connect(new InetSocketAddress(url.getHost(), port), timeout.toMillisecondsIntBound());
            } catch (IOException e) {
                String cause = e instanceof UnknownHostException ? "unknown host" : e.getMessage();
                throw new UncheckedIOException(
                        "nothing answers at " + url.getHost() + ":" + port + " (" + cause + "); is the broker running?",
                        e);
            }
        }
    }

    /** Sends a request to the broker whose turn it is. */
    Reply search(LoggedRequest request, int turn) throws IOException {
        URI url = target.searchUrls().get(turn % target.searchUrls().size());
        try {
            return send(url, request);
        } catch (NoHttpResponseException | SocketException e) {
            // A server may close a connection while it is idle, which shows only at its next use.
            http.closeIdle(TimeValue.ZERO_MILLISECONDS);
            return send(url, request);
        }
    }

    @Override
    public void close() {
        http.close(CloseMode.IMMEDIATE);
    }

    private Reply send(URI url, LoggedRequest request) throws IOException {
        HttpHost host = HttpHost.create(url);
        var get = new BasicClassicHttpRequest("GET", host, pathOf(url, request));
        target.headers().forEach(get::addHeader);
        try {
            return http.execute(host, get, timeout, HttpCoreContext.create(), SearchClient::read);
        } catch (JsonProcessingException e) {
            throw new IOException("the reply is not JSON", e);
        } catch (HttpException e) {
            throw new IOException("the reply is not HTTP", e);
        }
    }

    private static Reply read(ClassicHttpResponse response) throws IOException {
        if (response.getCode() != HttpStatus.SC_OK || response.getEntity() == null) {
            throw new IOException("HTTP status " + response.getCode());
        }
        return Reply.parse(response.getEntity().getContent());
    }

    private static String pathOf(URI url, LoggedRequest request) {
        var path = new StringJoiner("&", url.getRawPath() + "?", "");
        path.add("q=" + URLEncoder.encode(request.query(), UTF_8)).add("format=json");
        if (!request.parameters().isEmpty()) {
            path.add(request.parameters());
        }
        if (url.getRawQuery() != null) {
            path.add(url.getRawQuery());
        }
        return path.toString();
    }
}
