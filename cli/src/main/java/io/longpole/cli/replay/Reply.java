package io.longpole.cli.replay;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;

/** What a broker's reply says of its resources: the status of each. */
record Reply(List<String> statuses) {
    private static final JsonFactory JSON = new JsonFactory();
    private static final List<String> HITS = List.of("hit", "stale");
    private static final List<String> UPSTREAM_CALLS = List.of("miss", "timeout", "error", "late");
    private static final List<String> ABSENT = List.of("timeout", "error", "suspended");

    /** Skims the body. The results are most of it, and building them would make the client the bottleneck. */
    static Reply parse(InputStream body) throws IOException {
        List<String> statuses = new ArrayList<>();
        try (JsonParser json = JSON.createParser(body)) {
            if (json.nextToken() != JsonToken.START_OBJECT) {
                throw new JsonParseException(json, "not an object");
            }
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                if (json.nextToken() == JsonToken.START_ARRAY && name.equals("resources")) {
                    readStatuses(json, statuses);
                } else {
                    json.skipChildren();
                }
            }
        }
        // They are neither hits nor misses.
        statuses.removeIf("skipped"::equals);
        return new Reply(statuses);
    }

    int hits() {
        return count(HITS);
    }

    int upstreamCalls() {
        return count(UPSTREAM_CALLS);
    }

    boolean fullHit() {
        return !statuses.isEmpty() && hits() == statuses.size();
    }

    boolean lacksResource() {
        return count(ABSENT) > 0;
    }

    private int count(List<String> wanted) {
        return (int) statuses.stream().filter(wanted::contains).count();
    }

    private static void readStatuses(JsonParser json, List<String> statuses) throws IOException {
        while (json.nextToken() == JsonToken.START_OBJECT) {
            for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
                if (json.nextToken() == JsonToken.VALUE_STRING && name.equals("status")) {
                    statuses.add(json.getText());
                }
                json.skipChildren();
            }
        }
    }
}
