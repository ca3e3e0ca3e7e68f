/** {@code longpole check}: tries each resource through the broker's own connector, and the Redis that the settings name. */
@NullMarked
package io.longpole.broker.check;

import org.jspecify.annotations.NullMarked;
