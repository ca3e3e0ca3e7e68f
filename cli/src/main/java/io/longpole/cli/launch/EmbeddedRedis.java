package io.longpole.cli.launch;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import redis.embedded.core.ExecutableProvider;

/** The command for a Redis that lives only as long as we do. */
final class EmbeddedRedis {
    private static final String ON_PATH = "redis-server";
    private static final Pattern VERSION = Pattern.compile("v=(\\S+)");

    private EmbeddedRedis() {}

    /** Without a folder for its data, it keeps nothing on disk. */
    static ProcessBuilder command(int port, Path scratch, Optional<Path> data) throws IOException {
        // The bundled binary for Apple silicon needs a library that not every Mac has, so the machine's own comes
        // first.
        String executable = isUsable(ON_PATH)
                ? ON_PATH
                : ExecutableProvider.newJarResourceProvider(scratch.toFile())
                        .get()
                        .getPath();
        try (InputStream script = EmbeddedRedis.class.getResourceAsStream("embedded-redis.sh")) {
            String source = new String(Objects.requireNonNull(script).readAllBytes(), UTF_8);
            return new ProcessBuilder(
                            "sh",
                            "-c",
                            source,
                            "longpole-redis",
                            executable,
                            Integer.toString(port),
                            data.isPresent() ? "yes" : "no")
                    .directory(data.orElse(scratch).toFile());
        }
    }

    private static boolean isUsable(String executable) {
        try (InputStream output =
                new ProcessBuilder(executable, "--version").start().getInputStream()) {
            Matcher version = VERSION.matcher(new String(output.readAllBytes(), UTF_8));
            return version.find()
                    && !RedisProbe.TOO_OLD.matcher(version.group(1)).matches();
        } catch (IOException e) {
            return false;
        }
    }
}
