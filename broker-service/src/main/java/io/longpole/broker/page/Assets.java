package io.longpole.broker.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Objects;

/** The files that the page loads. */
@Singleton
public class Assets {
    private final List<Asset> all = List.of(
            read("search.css", "text/css; charset=utf-8"),
            read("search.js", "text/javascript; charset=utf-8"),
            read("icon.svg", "image/svg+xml"));

    /** A file with its media type. */
    public record Asset(String name, String type, String text) {}

    public List<Asset> all() {
        return all;
    }

    /** Changes with the files, so that a browser never pairs a new page with an old style. */
    String version() {
        return Integer.toHexString(all.stream().map(Asset::text).toList().hashCode());
    }

    private static Asset read(String name, String type) {
        try (InputStream file = Objects.requireNonNull(Assets.class.getResourceAsStream(name), name)) {
            return new Asset(name, type, new String(file.readAllBytes(), UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
