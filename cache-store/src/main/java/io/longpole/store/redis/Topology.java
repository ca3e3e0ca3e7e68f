package io.longpole.store.redis;

import io.longpole.input.settings.RedisAccess.Node;
import io.vertx.core.Future;

/** Which node serves a slot, as last heard. Thread-safe. */
@FunctionalInterface
interface Topology {
    Future<Node> nodeOf(int slot);

    default void close() {}
}
