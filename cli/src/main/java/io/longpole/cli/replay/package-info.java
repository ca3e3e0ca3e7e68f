/** Sends a log's requests to running brokers, and measures what a client would see. */
@NullMarked
package io.longpole.cli.replay;

import org.jspecify.annotations.NullMarked;
