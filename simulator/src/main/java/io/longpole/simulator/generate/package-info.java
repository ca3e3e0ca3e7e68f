/** Synthetic query logs, for demonstrations and benchmarks. */
@NullMarked
package io.longpole.simulator.generate;

import org.jspecify.annotations.NullMarked;
