package io.longpole.broker.front;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.upstream.Result;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What the agents' fronts show of a result in the same way. */
public final class ResultTexts {
    private ResultTexts() {}

    /** Some clients refuse a result without one, so its link stands in. */
    public static String titleOf(Result result) {
        return result.title().isBlank() ? result.url() : result.title();
    }

    /** As much of the day as is known, or null. */
    public static @Nullable String dayOf(Result result) {
        return result.published().isEmpty() ? null : result.published().replaceFirst("T.*", "");
    }

    /** Why results may be missing. */
    public static List<String> warningsOf(SearchResponse reply) {
        return Stream.concat(
                        reply.missing().stream().map(missing -> "no answer from " + NoAnswer.describe(missing)),
                        reply.undated().entrySet().stream()
                                .map(left ->
                                        "from " + left.getKey() + ", " + SearchResponse.undatedReason(left.getValue())))
                .toList();
    }

    /** Adds those as a member of our own, if there are any. */
    public static ObjectNode withWarnings(ObjectNode json, SearchResponse reply) {
        warningsOf(reply).forEach(warning -> json.withArrayProperty("warnings").add(warning));
        return json;
    }

    /** It only has to differ from others, so it is drawn without the wait of a secure source. */
    public static String newId() {
        return new UUID(
                        ThreadLocalRandom.current().nextLong(),
                        ThreadLocalRandom.current().nextLong())
                .toString();
    }
}
