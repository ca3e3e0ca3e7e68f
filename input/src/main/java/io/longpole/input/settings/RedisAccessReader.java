package io.longpole.input.settings;

import io.longpole.input.settings.RedisAccess.Login;
import io.longpole.input.settings.RedisAccess.Mode;
import io.longpole.input.settings.RedisAccess.Sentinel;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.util.List;
import java.util.Optional;

/** Reads a {@link RedisAccess}, and refuses the settings that its mode would pass over in silence. */
final class RedisAccessReader {
    private static final List<String> SENTINEL_KEYS = List.of("sentinel-master", "sentinel-user", "sentinel-password");
    private static final List<String> TLS_KEYS = List.of("ca-file", "cert-file", "key-file");
    static final List<String> KEYS =
            Section.join(Section.join(List.of("mode", "url", "user", "password"), TLS_KEYS), SENTINEL_KEYS);

    private RedisAccessReader() {}

    static RedisAccess read(Section redis, Path folder) {
        Mode mode = redis.optional("mode", Values.oneOf(Mode.class)).orElse(Mode.STANDALONE);
        String written = String.join(",", redis.list("url", text -> text));
        if (written.isEmpty() && mode != Mode.STANDALONE) {
            throw redis.fault("url", "is required unless the mode is standalone");
        }
        List<RedisUrl> urls =
                written.isEmpty() ? List.of(RedisUrl.LOCAL) : redis.checked("url", () -> RedisUrl.parseAll(written));
        RedisUrl first = urls.get(0);
        if (mode == Mode.STANDALONE && urls.size() > 1) {
            throw redis.fault("url", "several URLs need longpole.redis.mode: sentinel or cluster");
        }
        if (mode == Mode.CLUSTER && first.database() != 0) {
            throw redis.fault("url", "a cluster has only database 0");
        }
        for (String key : TLS_KEYS) {
            if (redis.isSet(key) && !first.usesTls()) {
                throw redis.fault(key, "has no use without TLS: start the URL with rediss://");
            }
        }
        Optional<Login> login = login(redis, "user", "password", first.login());
        return new RedisAccess(
                mode,
                urls.stream().map(RedisUrl::node).distinct().toList(),
                !written.isEmpty(),
                first.database(),
                login,
                sentinel(redis, mode),
                first.usesTls(),
                redis.optional("ca-file", name -> PemFile.certificates(folder.resolve(name)))
                        .orElse(List.of()),
                clientCertificate(redis, folder));
    }

    private static Optional<ClientCertificate> clientCertificate(Section redis, Path folder) {
        if (redis.isSet("cert-file") != redis.isSet("key-file")) {
            throw redis.isSet("cert-file")
                    ? redis.fault("key-file", "is required with cert-file; both may name the same file")
                    : redis.fault("cert-file", "is required with key-file; both may name the same file");
        }
        return redis.optional("cert-file", name -> PemFile.certificates(folder.resolve(name)))
                .map(chain -> {
                    PrivateKey key = redis.required(
                            "key-file",
                            name -> PemFile.privateKey(
                                    folder.resolve(name), chain.get(0).getPublicKey()));
                    return redis.checked(
                            "cert-file",
                            () -> new ClientCertificate(
                                    chain.stream().distinct().toList(), key));
                });
    }

    private static Optional<Login> login(Section redis, String userKey, String passwordKey, Optional<Login> inUrl) {
        Optional<String> user = redis.optional(userKey, text -> text).or(() -> inUrl.flatMap(Login::user));
        Optional<Secret> password = redis.optional(passwordKey, Secret::new).or(() -> inUrl.map(Login::password));
        if (user.isPresent() && password.isEmpty()) {
            throw redis.fault(passwordKey, "is required with " + userKey);
        }
        return password.map(secret -> new Login(user, secret));
    }

    private static Optional<Sentinel> sentinel(Section redis, Mode mode) {
        if (mode == Mode.SENTINEL) {
            return Optional.of(new Sentinel(
                    redis.required("sentinel-master", text -> text),
                    login(redis, "sentinel-user", "sentinel-password", Optional.empty())));
        }
        for (String key : SENTINEL_KEYS) {
            if (redis.isSet(key)) {
                throw redis.fault(key, "has no use without longpole.redis.mode: sentinel");
            }
        }
        return Optional.empty();
    }
}
