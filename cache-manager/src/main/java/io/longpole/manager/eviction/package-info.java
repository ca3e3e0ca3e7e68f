/** Follows each shard's events, feeds them to a policy, and deletes its victims. */
@NullMarked
package io.longpole.manager.eviction;

import org.jspecify.annotations.NullMarked;
