/** Answers a search from the caches and the resources. */
@NullMarked
package io.longpole.broker.search;

import org.jspecify.annotations.NullMarked;
