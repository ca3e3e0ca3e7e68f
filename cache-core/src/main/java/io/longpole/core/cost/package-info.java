/** What a miss costs: time, money or both. Policies minimise the same figure that the simulator reports. */
@NullMarked
package io.longpole.core.cost;

import org.jspecify.annotations.NullMarked;
