package io.longpole.system;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.store.TestRedis;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;

/** What a release wrote to Redis and to its request log, as {@code src/test/node/released/record.js} saved it. */
record RecordedRelease(Path folder, JsonNode redis, List<Search> searches) {
    /** Milliseconds since 1970. Nothing else in the store's texts is a whole word of 13 digits. */
    private static final Pattern TIME = Pattern.compile("(?<![\\w.-])\\d{13}(?![\\w.])");

    /** A search whose entries are all in the store, and the results that the release gave for it. */
    record Search(Map<String, String> parameters, Map<String, String> headers, JsonNode results) {
        @Override
        public String toString() {
            return parameters + " " + headers;
        }
    }

    static RecordedRelease of(String commit) {
        Path folder = Path.of("src/test/resources/released", commit).toAbsolutePath();
        try {
            var searches = new ArrayList<Search>();
            for (String line : Files.readAllLines(folder.resolve("searches.jsonl"))) {
                searches.add(Http.JSON.readValue(line, Search.class));
            }
            return new RecordedRelease(
                    folder, Http.JSON.readTree(folder.resolve("redis.json").toFile()), searches);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    Path settings() {
        return folder.resolve("longpole.yaml");
    }

    Path requestLog() {
        return folder.resolve("requests.jsonl");
    }

    /** A field of a recorded hash. */
    byte[] field(String key, String field) {
        return bytes(redis.get("keys").get(key).get("hash").get(field), 0);
    }

    /**
     * Replaces the content of a Redis with the recording. The times in its texts move forward, as if the release had
     * stopped a moment ago, so that no entry ever expires. All else is written byte for byte.
     */
    void restoreTo(TestRedis target) {
        long shift = System.currentTimeMillis() - redis.get("time").asLong();
        target.call("FLUSHALL");
        redis.get("keys").forEachEntry((key, value) -> {
            value.path("hash").forEachEntry((field, item) -> target.call("HSET", key, field, bytes(item, shift)));
            value.path("zset").forEachEntry((member, score) -> target.call("ZADD", key, score.asText(), member));
            value.path("stream").forEachEntry((id, event) -> {
                var arguments = new ArrayList<Object>(List.of(key, shifted(id, shift)));
                event.forEachEntry((field, item) -> arguments.addAll(List.of(field, bytes(item, shift))));
                target.call("XADD", arguments.toArray());
            });
        });
    }

    private static byte[] bytes(JsonNode value, long shift) {
        if (value.isTextual()) {
            return shifted(value.asText(), shift).getBytes(UTF_8);
        }
        if (value.has("base64")) {
            return Base64.getDecoder().decode(value.get("base64").asText());
        }
        byte[] packed = Base64.getDecoder().decode(value.get("gzip").asText());
        try (var unpacked = new GZIPInputStream(new ByteArrayInputStream(packed))) {
            return unpacked.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String shifted(String text, long shift) {
        return TIME.matcher(text).replaceAll(time -> Long.toString(Long.parseLong(time.group()) + shift));
    }
}
