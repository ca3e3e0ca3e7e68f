package io.longpole.store;

import io.longpole.input.BadInputException;

/** Redis holds a store that this release, with these settings, would misread. Nothing in it was changed. */
public final class LayoutMismatchException extends BadInputException {
    private LayoutMismatchException(String message) {
        super(message);
    }

    static LayoutMismatchException of(String foundFormat, String foundShards, int shards) {
        String orStartAfresh = ", or start an empty store under another longpole.redis.prefix";
        return new LayoutMismatchException(
                foundFormat.equals(Shard.FORMAT)
                        ? "longpole.redis.shards is %d, but the store in Redis has %s: set it to %2$s%s"
                                .formatted(shards, foundShards, orStartAfresh)
                        : "the store in Redis has format %s, and this release reads format %s: upgrade Longpole%s"
                                .formatted(foundFormat, Shard.FORMAT, orStartAfresh));
    }
}
