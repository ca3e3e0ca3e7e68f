/** Reading stored entries, and how long they are good for. */
@NullMarked
package io.longpole.engine.entry;

import org.jspecify.annotations.NullMarked;
