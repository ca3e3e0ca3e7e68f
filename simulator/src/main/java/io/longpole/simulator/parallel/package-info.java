/** Spreads the runs of a sweep, or the requests of a replay, over threads. */
@NullMarked
package io.longpole.simulator.parallel;

import org.jspecify.annotations.NullMarked;
