/** Which resources a search asks, and in what order. */
@NullMarked
package io.longpole.engine.routing;

import org.jspecify.annotations.NullMarked;
