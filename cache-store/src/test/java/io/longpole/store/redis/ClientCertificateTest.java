package io.longpole.store.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.longpole.input.BadInputException;
import io.longpole.store.TestRedisCertificate;
import io.longpole.store.TestRedisProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Keys as OpenSSL writes them, against a Redis that wants a certificate from one authority. */
class ClientCertificateTest extends ClientFixture {
    @TempDir
    static Path folder;

    @AutoClose
    private static TestRedisProcess redis;

    @BeforeAll
    static void makeKeys() throws IOException {
        assumeTrue(run("openssl version | grep -q '^OpenSSL'"), "needs OpenSSL");
        assertThat(run("""
                        set -e
                        sign() { openssl req -new -key $1.key -subj /CN=$1 |
                          openssl x509 -req -CA $2.crt -CAkey $2.key -set_serial 2 -extfile $3 -out $1.crt; }
                        echo basicConstraints=CA:TRUE > authority.ext
                        echo extendedKeyUsage=clientAuth > client.ext
                        for name in root middle ec stranger; do openssl ecparam -name prime256v1 -genkey -out $name.key; done
                        openssl ecparam -name secp521r1 -genkey -noout -out p521.key
                        openssl genpkey -algorithm RSA -out rsa.key
                        openssl genpkey -algorithm ED25519 -out ed.key
                        for name in root stranger; do openssl req -x509 -key $name.key -subj /CN=$name -out $name.crt; done
                        sign middle root authority.ext
                        for name in rsa ec ed; do sign $name root client.ext; done
                        sign p521 middle client.ext
                        openssl pkey -in rsa.key -traditional -out pkcs1.key
                        openssl pkey -in ec.key -out ec-pkcs8.key
                        openssl pkey -in rsa.key -aes128 -passout pass:word -out locked.key
                        openssl pkey -in rsa.key -traditional -aes128 -passout pass:word -out locked-pkcs1.key
                        cat p521.key p521.crt middle.crt > all.pem
                        cat rsa.crt middle.crt > unrelated.pem
                        sed 3d pkcs1.key > cut.key
                        """)).as(Files.readString(folder.resolve("log"))).isTrue();
        var settings = new ArrayList<>(TestRedisCertificate.forLoopback().settings());
        settings.addAll(List.of("tls-auth-clients yes", "tls-ca-cert-file \"" + folder.resolve("root.crt") + "\""));
        redis = new TestRedisProcess(settings);
    }

    @ParameterizedTest
    @CsvSource({
        "rsa.crt, rsa.key",
        "rsa.crt, pkcs1.key",
        "ec.crt, ec.key",
        "ec.crt, ec-pkcs8.key",
        "ed.crt, ed.key",
        "all.pem, all.pem"
    })
    void eachFormOfKeyLogsIn(String certificate, String key) {
        assertThat(count(clientWith(certificate, key), key)).isEqualTo(1);
    }

    @ParameterizedTest
    @CsvSource({
        "'', '', set longpole.redis.cert-file and key-file",
        "stranger.crt, stranger.key, check that Redis trusts the certificate"
    })
    void aMissingOrUnknownCertificateIsARefusalThatSaysWhatToDo(String certificate, String key, String advice) {
        // The server's alert races with its closing the connection, and either must give the same advice.
        for (int i = 0; i < 5; i++) {
            assertThatThrownBy(() -> count(clientWith(certificate, key), "0"))
                    .hasCauseInstanceOf(RefusedException.class)
                    .hasMessageContaining(advice);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            rsa.crt       | ''               | key-file  | is required with cert-file
            ''            | rsa.key          | cert-file | is required with key-file
            rsa.key       | rsa.crt          | cert-file | holds no certificate
            rsa.crt       | rsa.crt          | key-file  | holds no key
            rsa.crt       | absent.key       | key-file  | absent.key
            rsa.crt       | locked.key       | key-file  | has a passphrase
            rsa.crt       | locked-pkcs1.key | key-file  | has a passphrase
            rsa.crt       | cut.key          | key-file  | is damaged
            rsa.crt       | ec.key           | key-file  | is not that of the first certificate
            ec.crt        | stranger.key     | key-file  | is not that of the first certificate
            unrelated.pem | rsa.key          | cert-file | must be the issuer
            """)
    void filesThatDoNotFitAreRefusedByName(String certificate, String key, String setting, String reason) {
        assertThatThrownBy(() -> clientWith(certificate, key))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("longpole.redis." + setting + ": ", reason);
    }

    private RedisClient clientWith(String certificate, String key) {
        return client(Map.of(
                "url", redis.url(),
                "ca-file", TestRedisCertificate.forLoopback().file().toString(),
                "cert-file", pathOf(certificate),
                "key-file", pathOf(key)));
    }

    private static String pathOf(String name) {
        return name.isEmpty() ? "" : folder.resolve(name).toString();
    }

    private static boolean run(String script) throws IOException {
        Process shell = new ProcessBuilder("sh", "-c", script)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        return shell.onExit().join().exitValue() == 0;
    }
}
