/** {@code longpole check}: tries each resource through the broker's own connector, with no server and no Redis. */
@NullMarked
package io.longpole.broker.check;

import org.jspecify.annotations.NullMarked;
