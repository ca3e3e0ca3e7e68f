/** The shared cache in Redis. Brokers use {@link io.longpole.store.CacheStore}, the manager also {@link io.longpole.store.ShardLease}. The layout is described in docs/redis-format.md. */
@NullMarked
package io.longpole.store;

import org.jspecify.annotations.NullMarked;
