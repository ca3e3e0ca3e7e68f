package io.longpole.input.settings;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.TrustManagerFactory;

/**
 * How to reach Redis and log in.
 *
 * @param nodes the one Redis, the sentinels, or some nodes of the cluster
 * @param hasUrl false if the one node is the default, on this machine
 * @param sentinel present in the mode of that name
 * @param authorities those that sign the servers' certificates, or none for the ones that Java trusts
 * @param certificate shown to a server that asks for one
 */
public record RedisAccess(
        Mode mode,
        List<Node> nodes,
        boolean hasUrl,
        int database,
        Optional<Login> login,
        Optional<Sentinel> sentinel,
        boolean usesTls,
        List<Certificate> authorities,
        Optional<ClientCertificate> certificate) {
    /** The ways to run Redis. */
    public enum Mode {
        STANDALONE,
        SENTINEL,
        CLUSTER
    }

    /** One server. An IPv6 address has no brackets. */
    public record Node(String host, int port) {
        @Override
        public String toString() {
            return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
        }
    }

    /** An ACL user, or Redis's default one. */
    public record Login(Optional<String> user, Secret password) {
        /** Some hosted services know only the form without a user. */
        private List<String> command() {
            return user.map(name -> List.of("AUTH", name, password.reveal()))
                    .orElse(List.of("AUTH", password.reveal()));
        }

        /** A server that does not know {@code AUTH} repeats its arguments, which this cuts off. */
        public static String withoutEcho(String error) {
            return error.replaceFirst("(?s),? with args beginning with.*", "");
        }
    }

    /** The name under which the sentinels watch the primary, and the login that they themselves ask for. */
    public record Sentinel(String master, Optional<Login> login) {
        /** What opens a connection to a sentinel. It holds the password. */
        public List<List<String>> loginCommands() {
            return login.stream().map(Login::command).toList();
        }
    }

    public RedisAccess {
        nodes = List.copyOf(nodes);
        authorities = List.copyOf(authorities);
    }

    /** The {@code AUTH} and {@code SELECT}, where needed, that open a connection to a data node. They hold the password. */
    public List<List<String>> loginCommands() {
        Stream<List<String>> select =
                database == 0 ? Stream.empty() : Stream.of(List.of("SELECT", Integer.toString(database)));
        return Stream.concat(login.stream().map(Login::command), select).toList();
    }

    /** What to add to the message of a TLS connection that the server has ended. */
    public static String certificateAdvice(boolean hasCertificate) {
        return hasCertificate
                ? "; check that Redis trusts the certificate in longpole.redis.cert-file, and that it has not expired"
                : "; if Redis wants a client certificate, set longpole.redis.cert-file and key-file";
    }

    /** Whether the settings leave it all out, which stands for a Redis on this machine. */
    public boolean isDefault() {
        return !hasUrl && login.isEmpty();
    }

    /** Judges the servers' certificates. */
    public TrustManagerFactory trust() {
        try {
            KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
            store.load(null, null);
            for (Certificate authority : authorities) {
                store.setCertificateEntry("authority-" + store.size(), authority);
            }
            var trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            trust.init(authorities.isEmpty() ? null : store);
            return trust;
        } catch (GeneralSecurityException | IOException e) {
            throw new IllegalStateException("this Java runtime cannot check certificates", e);
        }
    }
}
