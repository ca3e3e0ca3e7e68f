/** Comparing answers with those that replace them, and the TTLs that are learned from that. */
@NullMarked
package io.longpole.engine.freshness;

import org.jspecify.annotations.NullMarked;
