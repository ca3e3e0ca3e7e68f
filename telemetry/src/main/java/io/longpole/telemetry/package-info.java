/** JSON logs and traces for the broker and the manager. Both are off until they are asked for. */
@NullMarked
package io.longpole.telemetry;

import org.jspecify.annotations.NullMarked;
