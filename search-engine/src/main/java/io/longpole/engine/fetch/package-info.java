/** One call for all who miss an entry, in this broker or another. */
@NullMarked
package io.longpole.engine.fetch;

import org.jspecify.annotations.NullMarked;
