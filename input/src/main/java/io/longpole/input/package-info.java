/** Reads what users write, and says plainly what is wrong with it. */
@NullMarked
package io.longpole.input;

import org.jspecify.annotations.NullMarked;
