/** Runs a policy on a shard's events, for the live cache and for its shadows alike. */
@NullMarked
package io.longpole.manager.index;

import org.jspecify.annotations.NullMarked;
