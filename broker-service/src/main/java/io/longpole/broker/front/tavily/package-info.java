/** Tavily's search API. */
@NullMarked
package io.longpole.broker.front.tavily;

import org.jspecify.annotations.NullMarked;
