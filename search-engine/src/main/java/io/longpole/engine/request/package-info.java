/** A search, its keys, and its response. */
@NullMarked
package io.longpole.engine.request;

import org.jspecify.annotations.NullMarked;
