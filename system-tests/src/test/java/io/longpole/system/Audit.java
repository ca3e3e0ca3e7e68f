package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.store.TestRedisGroup;
import io.longpole.store.TestRedisProcess;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What is really in Redis, counted key by key, and where the store's own books differ from it.
 *
 * @param fullestShard the most entries that one shard has on one primary
 */
record Audit(long entries, long bytes, long fullestShard, List<String> discrepancies) {
    private static final String SCRIPT = script();

    static Audit of(TestRedisGroup redis) {
        long entries = 0;
        long bytes = 0;
        long fullestShard = 0;
        var discrepancies = new ArrayList<String>();
        for (TestRedisProcess primary : redis.primaries()) {
            var found = (List<?>) primary.ask(admin -> admin.eval(SCRIPT));
            entries += (Long) found.get(0);
            bytes += (Long) found.get(1);
            fullestShard = Math.max(fullestShard, (Long) found.get(2));
            ((List<?>) found.get(3)).forEach(fault -> discrepancies.add(fault.toString()));
        }
        return new Audit(entries, bytes, fullestShard, discrepancies);
    }

    private static String script() {
        try (InputStream file = Audit.class.getResourceAsStream("audit.lua")) {
            return new String(file.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
