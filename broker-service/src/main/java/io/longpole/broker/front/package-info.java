/** What the fronts share: the arguments of a search, whichever API they came in, and the making of its request. */
@NullMarked
package io.longpole.broker.front;

import org.jspecify.annotations.NullMarked;
