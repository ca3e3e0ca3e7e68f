package io.longpole.system;

import static com.github.tomakehurst.wiremock.client.WireMock.anyRequestedFor;
import static com.github.tomakehurst.wiremock.client.WireMock.anyUrl;
import static com.github.tomakehurst.wiremock.client.WireMock.get;
import static com.github.tomakehurst.wiremock.client.WireMock.ok;
import static com.github.tomakehurst.wiremock.core.WireMockConfiguration.options;
import static org.assertj.core.api.Assertions.assertThat;

import com.github.tomakehurst.wiremock.WireMockServer;
import io.longpole.store.TestRedis;
import io.longpole.system.Http.Reply;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A broker in front of a resource as they are on the internet. A native executable can lack any of what this takes. */
class HttpsResourceIT {
    @RegisterExtension
    static final TestRedis redis = new TestRedis();

    private static final String PASSWORD = "for-tests";

    private static WireMockServer resource;
    private static Service broker;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        Path keys = certificateForLocalhost(folder);
        resource = new WireMockServer(options()
                .bindAddress("127.0.0.1")
                .httpDisabled(true)
                .dynamicHttpsPort()
                .gzipDisabled(true)
                .keystorePath(keys.toString())
                .keystorePassword(PASSWORD)
                .keyManagerPassword(PASSWORD));
        resource.start();
        Path settings =
                Files.writeString(folder.resolve("longpole.yaml"), """
                longpole:
                  redis: {url: "%s", timeout: 10s}
                  resources:
                    named: &named
                      type: json
                      url: "https://localhost:%2$d/?q={query}"
                      results: /items
                      fields: {url: "{/link}", title: "{/name}"}
                      wait: 30s
                      timeout: 30s
                    misnamed:
                      <<: *named
                      url: "https://127.0.0.1:%2$d/?q={query}"
                """.formatted(redis.url(), resource.httpsPort()));
        String trust = "-Djavax.net.ssl.trustStore=" + keys + " -Djavax.net.ssl.trustStorePassword=" + PASSWORD;
        broker = Service.start("broker", settings, Map.of("JAVA_TOOL_OPTIONS", trust));
        broker.awaitReady();
    }

    @AfterAll
    static void stop() {
        broker.close();
        resource.stop();
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, Größe", "Shift_JIS, 赤い靴", "KOI8-R, Обувь", "Big5, 紅鞋"})
    void aCompressedReplyOverTlsIsReadInItsCharset(Charset charset, String title) throws IOException {
        String answer = "{\"items\": [{\"link\": \"https://shop.example/\", \"name\": \"" + title + "\"}]}";
        resource.stubFor(get(anyUrl())
                .willReturn(ok().withHeader("Content-Type", "application/json; charset=" + charset)
                        .withHeader("Content-Encoding", "gzip")
                        .withBody(gzip(answer.getBytes(charset)))));

        Reply reply = broker.http().search(title, "&engines=named");

        assertThat(reply.statuses()).as(reply.text()).isEqualTo("named=miss");
        assertThat(reply.json().at("/results/0/title").asText()).isEqualTo(title);
    }

    @Test
    void aCertificateForAnotherNameGetsNoQuery() {
        resource.resetRequests();

        Reply reply = broker.http().search("private", "&engines=misnamed");

        assertThat(reply.statuses()).isEqualTo("misnamed=error");
        assertThat(reply.text()).contains("TLS handshake failed");
        resource.verify(0, anyRequestedFor(anyUrl()));
    }

    @Test
    void theBrokerPublishesItsMetricsAndItsApi() {
        assertThat(broker.http().get("/q/metrics", "Accept", "text/plain").text())
                .contains("process_uptime_seconds");
        assertThat(broker.http().get("/q/openapi").text()).contains("/search");
    }

    private static Path certificateForLocalhost(Path folder) {
        Path keys = folder.resolve("localhost.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        String flags = "-genkeypair -keyalg EC -dname CN=localhost -ext san=dns:localhost -storepass " + PASSWORD;
        List<String> command = Stream.concat(
                        Stream.of(keytool, "-keystore", keys.toString()), Stream.of(flags.split(" ")))
                .toList();
        new Program(command, Map.of()).output();
        return keys;
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var out = new GZIPOutputStream(packed)) {
            out.write(plain);
        }
        return packed.toByteArray();
    }
}
