/** What each call to a resource would cost: drawn from a profile, listed in an init file, or recorded by a broker. */
@NullMarked
package io.longpole.simulator.cost;

import org.jspecify.annotations.NullMarked;
