package io.longpole.store;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** A self-signed certificate and its key, as PEM files. */
public record TestRedisCertificate(Path file, Path key) {
    private static final String PASSWORD = "not-a-secret";
    private static TestRedisCertificate forLoopback;

    public static synchronized TestRedisCertificate forLoopback() {
        if (forLoopback == null) {
            forLoopback = naming("ip:127.0.0.1");
        }
        return forLoopback;
    }

    static TestRedisCertificate forHosts(List<TestHost> hosts) {
        return hosts.stream().allMatch(TestHost.LOOPBACK::equals)
                ? forLoopback()
                : naming(hosts.stream().map(host -> "ip:" + host.address()).collect(joining(",")));
    }

    /** The name is such as {@code dns:localhost}. */
    public static TestRedisCertificate naming(String name) {
        try {
            Path folder = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "tls-");
            var command = new ArrayList<>(List.of(
                    Path.of(System.getProperty("java.home"), "bin", "keytool").toString()));
            command.addAll(
                    List.of("-genkeypair -alias redis -keyalg EC -dname CN=redis -keystore store.p12".split(" ")));
            command.addAll(List.of("-storepass", PASSWORD, "-ext", "san=" + name));
            Process keytool =
                    new ProcessBuilder(command).directory(folder.toFile()).start();
            assertThat(keytool.onExit().join().exitValue()).isZero();

            KeyStore store = KeyStore.getInstance(folder.resolve("store.p12").toFile(), PASSWORD.toCharArray());
            return new TestRedisCertificate(
                    pem(
                            folder.resolve("redis.crt"),
                            "CERTIFICATE",
                            store.getCertificate("redis").getEncoded()),
                    pem(
                            folder.resolve("redis.key"),
                            "PRIVATE KEY",
                            store.getKey("redis", PASSWORD.toCharArray()).getEncoded()));
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    /** What makes a server use it, towards clients and its peers. */
    public List<String> settings() {
        return List.of(
                "tls-cert-file \"" + file + "\"",
                "tls-key-file \"" + key + "\"",
                "tls-ca-cert-file \"" + file + "\"",
                "tls-auth-clients no",
                "tls-replication yes");
    }

    private static Path pem(Path file, String label, byte[] content) throws IOException {
        String text = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content);
        return Files.writeString(file, "-----BEGIN %s-----\n%s\n-----END %1$s-----\n".formatted(label, text));
    }
}
