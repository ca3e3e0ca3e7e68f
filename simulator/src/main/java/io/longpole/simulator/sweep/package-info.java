/** Runs policies over a log. Describe a {@link io.longpole.simulator.sweep.Scenario}, and give it to a {@link io.longpole.simulator.sweep.Sweep}. */
@NullMarked
package io.longpole.simulator.sweep;

import org.jspecify.annotations.NullMarked;
