/** The metrics of the store as a whole. */
@NullMarked
package io.longpole.manager.metrics;

import org.jspecify.annotations.NullMarked;
