/** A resource, and the layers that protect it: bulkhead, retry, rate limiter and circuit breaker. */
@NullMarked
package io.longpole.engine.guard;

import org.jspecify.annotations.NullMarked;
