package io.longpole.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.engine.hash.Digests;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/** A Lua script. The class that runs it declares it. */
record Script(String source, String sha1) {
    /** Joins the named files, after the {@code shard.lua} that every script shares. */
    static Script of(String... files) {
        var source = new StringBuilder(read("shard"));
        for (String file : files) {
            source.append(read(file));
        }
        return withSource(source.toString());
    }

    /** One file that opens the shard by itself. */
    static Script alone(String file) {
        return withSource(read(file));
    }

    private static Script withSource(String source) {
        return new Script(source, Digests.sha1Hex(source));
    }

    private static String read(String name) {
        try (InputStream file = Script.class.getResourceAsStream(name + ".lua")) {
            return new String(Objects.requireNonNull(file, name).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
