/** What a search back end is asked, and what it answers. */
@NullMarked
package io.longpole.engine.upstream;

import org.jspecify.annotations.NullMarked;
