package io.longpole.engine.request;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a front keeps its rendering of a reply from the near cache, which then lasts just as long as the reply. Thread-safe. */
public final class RenderingSlot {
    private volatile @Nullable Object rendering;

    @SuppressWarnings("UnusedVariable")
    private volatile @Nullable Object retained;

    public <T> Optional<T> get(Class<T> type) {
        return Optional.ofNullable(rendering).filter(type::isInstance).map(type::cast);
    }

    public void put(Object newer) {
        rendering = newer;
    }

    /** Keeps one more object alive, which others refer to only weakly so that they keep no evicted reply in memory. */
    public void retain(Object newer) {
        retained = newer;
    }
}
