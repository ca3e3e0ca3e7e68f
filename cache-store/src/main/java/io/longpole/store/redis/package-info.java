/** Gets a command to the right server of a standalone Redis, a Sentinel group or a cluster. It knows nothing of the cache. */
@NullMarked
package io.longpole.store.redis;

import org.jspecify.annotations.NullMarked;
