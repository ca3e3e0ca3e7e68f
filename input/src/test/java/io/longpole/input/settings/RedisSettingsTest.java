package io.longpole.input.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.RedisAccess.Login;
import io.longpole.input.settings.RedisAccess.Node;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.cert.Certificate;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.X509TrustManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RedisSettingsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "['redis://a', 'redis://[::1]:7000']",
                "'redis://a, redis://[::1]:7000'",
                "'redis://a:6379/0,redis://[::1]:7000'"
            })
    void severalUrlsAreAListOrHaveCommas(String urls) {
        assertThat(read("mode: cluster, url: " + urls).nodes())
                .containsExactly(new Node("a", 6379), new Node("::1", 7000));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            url: 'redis://:a,b+c%40@host'                      |     | a,b+c@
            url: 'redis://alone@host'                          |     | alone
            url: 'redis://ann:a:b@host'                        | ann | a:b
            url: 'redis://ann:old@host', password: 'n%41 w'    | ann | n%41 w
            user: bob, password: '007'                         | bob | 007
            """)
    void theLoginComesFromItsSettingsOrElseTheUrl(String yaml, String user, String password) {
        RedisAccess access = read(yaml);

        assertThat(access.login()).contains(new Login(Optional.ofNullable(user), new Secret(password)));
        assertThat(access.isDefault()).isFalse();
        assertThat(access.toString()).doesNotContain("=" + password);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            mode: ring                                             | mode: expected one of standalone, sentinel, cluster
            mode: cluster                                          | url: is required
            url: 'redis://a,redis://b'                             | url: several URLs need
            mode: cluster, url: 'redis://:hunter2@a,b:7000/x'      | url: expected redis://
            mode: cluster, url: 'redis://:hunter2@a,rediss://b'    | url: the URLs may differ only in host and port
            mode: cluster, url: 'redis://a/1'                      | url: a cluster has only database 0
            mode: sentinel, url: 'redis://a'                       | sentinel-master: is required
            sentinel-password: hunter2                             | sentinel-password: has no use without
            user: ann                                              | password: is required with user
            url: 'redis://a', ca-file: ca.pem                      | ca-file: has no use without TLS
            url: 'redis://a', cert-file: a.pem, key-file: a.pem    | cert-file: has no use without TLS
            url: 'rediss://a', ca-file: absent.pem                 | absent.pem
            """)
    void settingsThatDoNotFitAreRefusedByName(String yaml, String message) {
        assertThatThrownBy(() -> read(yaml))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("longpole.redis.", message)
                .hasMessageNotContaining("hunter2");
    }

    @Test
    void aBundleOfAuthoritiesIsReadBesideTheSettingsHoweverItWasSaved() throws IOException, GeneralSecurityException {
        Certificate any = ((X509TrustManager) read("").trust().getTrustManagers()[0]).getAcceptedIssuers()[0];
        String pem = "-----BEGIN CERTIFICATE-----\r\n" + Base64.getMimeEncoder().encodeToString(any.getEncoded())
                + "\r\n-----END CERTIFICATE-----\r\n";
        String yaml = "url: 'rediss://a', ca-file: ca.pem";

        Files.writeString(folder.resolve("ca.pem"), "# Ours\n" + pem + pem.indent(4), StandardCharsets.UTF_16);
        assertThat(read(yaml).authorities()).containsExactly(any, any);

        Files.writeString(folder.resolve("ca.pem"), pem + pem.replace("MII", "AAA"));
        assertThatThrownBy(() -> read(yaml)).hasMessageContaining("certificate 2 of");

        Files.writeString(folder.resolve("ca.pem"), "a key, perhaps");
        assertThatThrownBy(() -> read(yaml)).hasMessageContaining("holds no certificate");
    }

    private RedisAccess read(String yaml) {
        Section root = Section.parse("test", "longpole: {redis: {" + yaml + "}}", new Overrides(Map.of()));
        return RedisSettings.read(root.section("longpole").section("redis"), folder)
                .access();
    }
}
