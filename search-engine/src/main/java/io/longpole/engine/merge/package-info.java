/** Joins duplicate results and ranks them. */
@NullMarked
package io.longpole.engine.merge;

import org.jspecify.annotations.NullMarked;
