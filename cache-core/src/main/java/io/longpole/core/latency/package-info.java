/** Made-up response times, shared by the mock service and the simulator so that the two agree. */
@NullMarked
package io.longpole.core.latency;

import org.jspecify.annotations.NullMarked;
