/** Tries other policies and sizes on the live events, storing nothing, and counts what each would have saved. */
@NullMarked
package io.longpole.manager.shadow;

import org.jspecify.annotations.NullMarked;
