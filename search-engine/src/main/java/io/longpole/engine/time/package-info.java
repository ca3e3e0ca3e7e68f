/** Time and threads, behind interfaces so that a test can move them by hand. */
@NullMarked
package io.longpole.engine.time;

import org.jspecify.annotations.NullMarked;
