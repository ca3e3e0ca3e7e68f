/** The hashes by which queries, links and scripts are named. */
@NullMarked
package io.longpole.engine.hash;

import org.jspecify.annotations.NullMarked;
