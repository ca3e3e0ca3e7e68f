/** Builds the search engine from its adapters, starts it and drains it. */
@NullMarked
package io.longpole.broker.wiring;

import org.jspecify.annotations.NullMarked;
