package io.longpole.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;

/** The Lua scripts. Each is a file of the same name, run after the shared {@code shard.lua}. */
enum Script {
    USAGE,
    WRITE,
    REPORT,
    PURGE,
    ACQUIRE,
    SCAN,
    EVICT,
    NOTE,
    RENEW,
    CHOOSE,
    RELEASE;

    final String source = read("shard") + read(name().toLowerCase(Locale.ROOT));
    final String sha1 = HexFormat.of().formatHex(Digests.sha1(source));

    private static String read(String name) {
        try (InputStream file = Script.class.getResourceAsStream(name + ".lua")) {
            return new String(Objects.requireNonNull(file, name).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
