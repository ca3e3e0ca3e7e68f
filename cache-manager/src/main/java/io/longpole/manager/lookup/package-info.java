/** Looks up a query from any manager, by asking the one that holds its shard through notes in the store. */
@NullMarked
package io.longpole.manager.lookup;

import org.jspecify.annotations.NullMarked;
