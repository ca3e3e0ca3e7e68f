package io.longpole.input.settings;

import io.longpole.core.policy.Capacity;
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
        long maxBytes = log.optional("max-size", RequestLogSettings::bytes).orElse(1L << 30);
        return log.optional("file", folder::resolve).map(file -> new RequestLogSettings(file, maxBytes));
    }

    private static long bytes(String text) {
        Capacity size = Values.capacity(text);
        if (size.unit() != Capacity.Unit.BYTES) {
            throw Values.expected("a size such as 1GB", text);
        }
        return size.amount();
    }
}
