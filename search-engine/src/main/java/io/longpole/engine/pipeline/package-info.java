/** The steps of a search, from its key to its response. */
@NullMarked
package io.longpole.engine.pipeline;

import org.jspecify.annotations.NullMarked;
