/** Metrics, the request log and the log of Redis's outages. They only listen to the engine. */
@NullMarked
package io.longpole.broker.observe;

import org.jspecify.annotations.NullMarked;
