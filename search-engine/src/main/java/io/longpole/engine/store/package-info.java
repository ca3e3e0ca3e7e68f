/** What the engine needs of the shared store, and the values that pass to and from it. */
@NullMarked
package io.longpole.engine.store;

import org.jspecify.annotations.NullMarked;
