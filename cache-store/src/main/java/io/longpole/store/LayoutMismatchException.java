package io.longpole.store;

import io.longpole.input.BadInputException;
import java.util.Optional;

/** Redis holds a store that this release, with these settings, would misread. Nothing in it was changed. */
public final class LayoutMismatchException extends BadInputException {
    private static final String OR_START_AFRESH = ", or start an empty store under another longpole.redis.prefix";

    private final boolean isResharding;

    private LayoutMismatchException(String message, boolean isResharding) {
        super(message);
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
                false);
    }

    /** For a command that was addressed under the count before. */
    static LayoutMismatchException resharded(int shards) {
        return new LayoutMismatchException("the store in Redis has just been moved to " + shards + " shards", true);
    }

    /** Whether the mismatch may pass by itself. */
    public boolean isResharding() {
        return isResharding;
    }
}
