package io.longpole.input.settings;

import java.nio.file.Path;
import java.util.Optional;

/**
 * Where a broker records its requests.
 *
 * @param maxBytes nothing is added while the file is this large
 */
public record RequestLogSettings(Path file, long maxBytes) {
    static Optional<RequestLogSettings> read(Section log, Path folder) {
        log.allow("file", "max-size");
        long maxBytes = log.optional("max-size", Values::bytes).orElse(1L << 30);
        return log.optional("file", folder::resolve).map(file -> new RequestLogSettings(file, maxBytes));
    }
}
