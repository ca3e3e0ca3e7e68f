package io.longpole.store;

import io.longpole.input.BadInputException;
import java.util.Optional;

/** Redis holds a store that this release, with these settings, would misread. Nothing in it was changed. */
public final class LayoutMismatchException extends BadInputException {
    private static final String OR_START_AFRESH = ", or start an empty store under another longpole.redis.prefix";

    private final boolean isResharding;

    /** The store's count if nothing else differs, or else 0. */
    private final int otherCount;

    private LayoutMismatchException(String message, boolean isResharding) {
        this(message, isResharding, 0);
    }

    private LayoutMismatchException(String message, boolean isResharding, int otherCount) {
        super(message);
        this.otherCount = otherCount;
        this.isResharding = isResharding;
    }

    static LayoutMismatchException of(String foundFormat, String foundShards, int shards) {
        if (!foundFormat.equals(Shard.FORMAT)) {
            return new LayoutMismatchException(
                    "the store in Redis has format %s, and this release reads format %s: upgrade Longpole%s"
                            .formatted(foundFormat, Shard.FORMAT, OR_START_AFRESH),
                    false);
        }
        Optional<Integer> target = ReshardMark.decode(foundShards).map(ReshardMark::target);
        if (target.isPresent()) {
            return new LayoutMismatchException(
                    "the store in Redis is being resharded; if that was interrupted, run 'longpole reshard --shards %d' again"
                            .formatted(target.get()),
                    true);
        }
        return new LayoutMismatchException(
                ("longpole.redis.shards is %d, but the store in Redis has %s: set it to %2$s,"
                                + " move the store with 'longpole reshard --shards %1$d'%s")
                        .formatted(shards, foundShards, OR_START_AFRESH),
                false,
                new Layout(foundFormat, foundShards, "").count().orElse(0));
    }

    /** For a command that was addressed under the count before. */
    static LayoutMismatchException resharded(int shards) {
        return new LayoutMismatchException("the store in Redis has just been moved to " + shards + " shards", true);
    }

    /** Once the store has confirmed a count, another one comes from a reshard, and the settings are not to blame. */
    LayoutMismatchException afterConfirmation() {
        return otherCount == 0 ? this : resharded(otherCount);
    }

    /** Whether the mismatch may pass by itself. */
    public boolean isResharding() {
        return isResharding;
    }
}
