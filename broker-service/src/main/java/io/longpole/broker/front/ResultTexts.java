package io.longpole.broker.front;

import io.longpole.engine.upstream.Result;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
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

    /** It only has to differ from others, so it is drawn without the wait of a secure source. */
    public static String newId() {
        return new UUID(
                        ThreadLocalRandom.current().nextLong(),
                        ThreadLocalRandom.current().nextLong())
                .toString();
    }
}
