/** Runs the calls of a request side by side, shares them between requests, and decides when to stop waiting. */
@NullMarked
package io.longpole.broker.fanout;

import org.jspecify.annotations.NullMarked;
