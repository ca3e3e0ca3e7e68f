/** Query logs as people have them. {@link io.longpole.simulator.log.LogReader} turns any of them into a {@link io.longpole.simulator.log.QueryLog}. */
@NullMarked
package io.longpole.simulator.log;

import org.jspecify.annotations.NullMarked;
