/** The reply cache, refreshing ahead, and telling the manager of hits. */
@NullMarked
package io.longpole.engine.cache;

import org.jspecify.annotations.NullMarked;
