/** Eviction policies. Start at {@link io.longpole.core.policy.Policy}; the simulator and the manager run the same classes. */
@NullMarked
package io.longpole.core.policy;

import org.jspecify.annotations.NullMarked;
