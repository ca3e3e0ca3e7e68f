package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.CallException.Kind;
import io.longpole.engine.upstream.Filters;
import io.longpole.engine.upstream.Page;
import io.longpole.engine.upstream.UpstreamQuery;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.PfxOptions;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The connector against servers on loopback. */
class ConnectorTest {
    private static final Duration MAX_WAIT = Duration.ofMinutes(1);
    private static final String ANSWER = "{\"hits\": [{\"url\": \"https://a.example/\"}]}";

    private record Seen(HttpServerRequest request, String body) {}

    private final Vertx vertx = Vertx.vertx();
    private final List<Seen> seen = new CopyOnWriteArrayList<>();

    @AfterEach
    void stop() {
        join(vertx.close());
    }

    @Test
    void aBodyKeepsItsTypesAndLeavesOutWhatHasNoValue() {
        int port = serve(request -> request.response().end(ANSWER));
        Connector connector = connector(port, """
                body: {limit: ~, attributesToRetrieve: ~, n: 1.50, zip: "007", on: true, filter: ["age < {time_range}", "{{a}}"], lang: "{language}", safe: "{safesearch}"}""");

        join(connector.call(new UpstreamQuery("12", 3, "", "1", "week", Filters.NONE, Map.of()), MAX_WAIT));

        assertThat(seen.get(0).request().method()).isEqualTo(HttpMethod.POST);
        assertThat(seen.get(0).body()).isEqualTo("""
                {"n":1.50,"zip":"007","on":true,"filter":["age < week","{a}"],"safe":1,"q":"12","offset":20}""");
    }

    @Test
    void onlyTheNamedHeadersAreForwardedAndTheyWinOverTheResourcesOwn() {
        int port = serve(request -> request.response().end(ANSWER));
        Connector connector = connector(port, "api-key: ours, forward-headers: [Authorization]");
        var upstreamQuery = new UpstreamQuery(
                "q", 1, "", "", "", Filters.NONE, Map.of("authorization", "Bearer anns", "cookie", "for-another"));

        join(connector.call(upstreamQuery, MAX_WAIT));
        join(connector.call(UpstreamQuery.plain("q"), MAX_WAIT));

        assertThat(seen)
                .extracting(call -> call.request().headers().getAll("Authorization"))
                .containsExactly(List.of("Bearer anns"), List.of("Bearer ours"));
        assertThat(seen.get(0).request().headers().contains("Cookie")).isFalse();
        assertThat(upstreamQuery.toString()).doesNotContain("anns");
    }

    @Test
    void aPageCarriesWhatTheReplySaysOfItsFreshness() {
        int port = serve(request -> request.response()
                .putHeader("Cache-Control", List.<String>of("public", "max-age=60"))
                .putHeader("Age", "12")
                .end(ANSWER));

        Page page = ask(connector(port, ""));

        assertThat(page.cacheControl()).isEqualTo("public,max-age=60");
        assertThat(page.age()).hasSeconds(12);
    }

    @Test
    void aServerThatHasStoppedIsUnreached() {
        HttpServer server =
                join(vertx.createHttpServer().requestHandler(request -> {}).listen(0, "127.0.0.1"));
        int port = server.actualPort();
        join(server.close());

        assertFails(connector(port, ""), Kind.UNREACHED, "could not connect");
    }

    @Test
    void aReplyThatBreaksOffIsNoAnswerEvenIfItsStartIsWhole() {
        int port = serve(request -> request.response()
                .putHeader("Content-Length", "1000")
                .write(ANSWER)
                .onComplete(written -> request.connection().close()));

        assertFails(connector(port, ""), Kind.INTERRUPTED, "the connection was closed early");
    }

    @Test
    void aReplyThatNeverEndsTimesOut() {
        int port = serve(request -> request.response().setChunked(true).write("{"));

        assertThatThrownBy(() -> join(connector(port, "").call(UpstreamQuery.plain("q"), Duration.ofMillis(200))))
                .cause()
                .isInstanceOfSatisfying(
                        CallException.class,
                        failure -> assertThat(failure.kind()).isEqualTo(Kind.TIMEOUT));
    }

    @Test
    void theOneEncodingThatIsOfferedIsDecodedUpToTheLimit() throws IOException {
        Buffer atLimit = gzip(ANSWER + " ".repeat((5 << 20) - ANSWER.length()));
        int port = serve(request ->
                request.response().putHeader("Content-Encoding", "gzip").end(atLimit));

        assertThat(ask(connector(port, "")).results()).hasSize(1);
        assertThat(seen.get(0).request().getHeader("Accept-Encoding")).isEqualTo("gzip");
    }

    @Test
    void aBombIsRefusedWithoutBeingInflatedWhole() throws IOException {
        // Three gigabytes, which no array could hold.
        Buffer member = gzip(" ".repeat(3 << 20));
        Buffer bomb = Buffer.buffer();
        IntStream.range(0, 1_000).forEach(i -> bomb.appendBuffer(member));
        int port = serve(request ->
                request.response().putHeader("Content-Encoding", "gzip").end(bomb));

        assertThat(bomb.length()).isLessThan(HttpReply.MAX_BYTES);
        assertFails(connector(port, ""), Kind.QUERY, "the reply is over 5 MB");
    }

    @ParameterizedTest
    @CsvSource({"br, the reply has a content encoding that was not offered", "gzip, the reply's compression is damaged"
    })
    void anEncodingThatCannotBeDecodedIsNamed(String encoding, String reason) {
        int port = serve(request ->
                request.response().putHeader("Content-Encoding", encoding).end(ANSWER));

        assertFails(connector(port, ""), Kind.QUERY, reason);
    }

    @Test
    void aRedirectOnTheSameServerKeepsTheBodyAndTheCredentials() {
        int port = serve(request -> {
            if (request.path().equals("/moved")) {
                request.response().end(ANSWER);
            } else {
                redirect(request, "/moved");
            }
        });

        assertThat(ask(connector(port, "username: ann, password: 'p:é'")).results())
                .hasSize(1);
        assertThat(seen.get(1).body()).isEqualTo(seen.get(0).body()).contains("\"q\":\"q\"");
        assertThat(seen.get(1).request().getHeader("Authorization")).isEqualTo("Basic YW5uOnA6w6k=");
    }

    @Test
    void aRedirectElsewhereOrInACircleIsNotFollowed() {
        int elsewhere = serve(request -> request.response().end(ANSWER));
        int port = serve(request -> redirect(request, "http://127.0.0.1:" + elsewhere + "/"));

        assertFails(connector(port, ""), Kind.QUERY, "redirected to another port");
        assertThat(seen).hasSize(1);
        assertFails(
                connector(serve(request -> redirect(request, "?again")), ""),
                Kind.QUERY,
                "redirected more than 3 times");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            https://elsewhere.invalid/?q=cats | redirected to another host
            https://127.0.0.1/search          | redirected to https: use https:// in the resource's url
            https://127.0.0.1:8443/search     | redirected to https: use https:// and port 8443 in the resource's url
            """)
    void aRedirectThatIsNotFollowedFailsThatSearchAloneAndSaysWhy(String location, String reason) {
        assertFails(connector(serve(request -> redirect(request, location)), ""), Kind.QUERY, reason);
    }

    @Test
    void aConditionCanTellWhatARedirectMeans() {
        int port = serve(request -> redirect(request, "https://elsewhere.invalid/sorry"));

        assertFails(
                connector(port, "signs: {limited: [status = 3xx]}"),
                Kind.RATE_LIMITED,
                "the reply says that a limit is used up (HTTP 301, status = 3xx)");
    }

    @Test
    void aProbeNamesTheFieldsThatTheMappingDoesNotAskFor() {
        int port = serve(request -> request.response()
                .end(
                        seen.get(seen.size() - 1).body().contains("attributesToRetrieve")
                                ? "{\"hits\": [{}]}"
                                : "{\"hits\": [{\"href\": \"https://a.example/\"}]}"));

        assertThat(join(connector(port, "").probe(UpstreamQuery.plain("q"), MAX_WAIT))
                        .hints())
                .containsExactly("The first result has values at: /href");
    }

    @Test
    void aQueryPastTheResourcesLimitCostsNoCall() {
        int port = serve(request -> request.response().end(ANSWER));
        Connector connector = connector(port, "max-query-length: 3");

        assertThatThrownBy(() -> join(connector.call(UpstreamQuery.plain("four"), MAX_WAIT)))
                .hasRootCauseMessage("the query is too long: this resource takes 3 characters");
        assertThat(seen).isEmpty();
        assertThat(join(connector.call(UpstreamQuery.plain("😀😀😀"), MAX_WAIT)).results())
                .hasSize(1);
    }

    @Test
    void aProxyIsAskedInPlaceOfTheResource() {
        int resource = serve(request -> request.response().setStatusCode(500).end());
        int proxy = serve(request -> request.response().end(ANSWER));

        assertThat(ask(connector(resource, "proxy: 'http://ann:pw@127.0.0.1:" + proxy + "'"))
                        .results())
                .hasSize(1);
        assertThat(seen.get(0).request().uri()).isEqualTo("http://127.0.0.1:" + resource + "/search");
        assertThat(seen.get(0).request().getHeader("Proxy-Authorization")).isEqualTo("Basic YW5uOnB3");
    }

    @Test
    void aPrivateAuthorityIsTrustedOnlyWhenNamedAndOnlyForItsHostAlsoThroughAProxy(@TempDir Path folder)
            throws Exception {
        Path keys = folder.resolve("keys.p12");
        String trust = "ca-file: '" + certificateForLoopback(keys) + "'";
        int port = serve(
                new HttpServerOptions()
                        .setSsl(true)
                        .setKeyCertOptions(
                                new PfxOptions().setPath(keys.toString()).setPassword("secret")),
                request -> request.response().end(ANSWER));

        assertThat(ask(connector("https://127.0.0.1:" + port, trust)).results()).hasSize(1);
        assertFails(connector("https://127.0.0.1:" + port, ""), Kind.UNREACHED, "TLS handshake failed");
        assertFails(connector("https://localhost:" + port, trust), Kind.UNREACHED, "TLS handshake failed");

        var tunnels = new CopyOnWriteArrayList<String>();
        String proxied = trust + ", proxy: 'http://127.0.0.1:" + tunnelTo(port, tunnels) + "'";
        assertThat(ask(connector("https://127.0.0.1:" + port, proxied)).results())
                .hasSize(1);
        assertFails(connector("https://localhost:" + port, proxied), Kind.UNREACHED, "TLS handshake failed");
        assertThat(tunnels).containsExactly("127.0.0.1:" + port, "localhost:" + port);
    }

    /** Makes the keys, and returns their certificate as a file that was saved on Windows. */
    private static Path certificateForLoopback(Path keys) throws Exception {
        var command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(), "-keystore", keys.toString()));
        command.addAll(List.of("-genkeypair -alias a -keyalg EC -dname CN=test -ext san=ip:127.0.0.1 -storepass secret"
                .split(" ", -1)));
        assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
        byte[] certificate = KeyStore.getInstance(keys.toFile(), "secret".toCharArray())
                .getCertificate("a")
                .getEncoded();
        return Files.writeString(
                keys.resolveSibling("ca.pem"),
                "\uFEFF-----BEGIN CERTIFICATE-----\r\n"
                        + Base64.getMimeEncoder().encodeToString(certificate) + "\r\n-----END CERTIFICATE-----\r\n");
    }

    private int tunnelTo(int port, List<String> asked) {
        NetClient client = vertx.createNetClient();
        return join(vertx.createHttpServer()
                        .requestHandler(request -> {
                            asked.add(request.uri());
                            request.pause();
                            client.connect(port, "127.0.0.1")
                                    .onSuccess(far -> request.toNetSocket().onSuccess(near -> {
                                        near.pipeTo(far);
                                        far.pipeTo(near);
                                    }));
                        })
                        .listen(0, "127.0.0.1"))
                .actualPort();
    }

    private int serve(Handler<HttpServerRequest> answer) {
        return serve(new HttpServerOptions(), answer);
    }

    private int serve(HttpServerOptions options, Handler<HttpServerRequest> answer) {
        return join(vertx.createHttpServer(options)
                        .requestHandler(request -> request.body().onSuccess(body -> {
                            seen.add(new Seen(request, body.toString()));
                            answer.handle(request);
                        }))
                        .listen(0, "127.0.0.1"))
                .actualPort();
    }

    private Connector connector(int port, String more) {
        return connector("http://127.0.0.1:" + port, more);
    }

    private Connector connector(String url, String more) {
        return new Connector(Samples.resource("type: meilisearch, url: '" + url + "', " + more), vertx);
    }

    private static void redirect(HttpServerRequest request, String location) {
        request.response().setStatusCode(301).putHeader("Location", location).end();
    }

    private static Page ask(Connector connector) {
        return join(connector.call(UpstreamQuery.plain("q"), MAX_WAIT));
    }

    private static CallException assertFails(Connector connector, Kind kind, String reason) {
        var failure = (CallException) assertThatThrownBy(() -> ask(connector))
                .cause()
                .hasMessage(reason)
                .actual();
        assertThat(failure.kind()).isEqualTo(kind);
        return failure;
    }

    private static Buffer gzip(String text) throws IOException {
        var bytes = new ByteArrayOutputStream();
        try (var zipping = new GZIPOutputStream(bytes)) {
            zipping.write(text.getBytes(UTF_8));
        }
        return Buffer.buffer(bytes.toByteArray());
    }

    private static <T> T join(Future<T> future) {
        return future.toCompletionStage().toCompletableFuture().join();
    }
}
