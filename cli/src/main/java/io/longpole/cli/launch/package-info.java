/** Runs the whole system on one machine: the commands {@code up} and {@code demo}. */
@NullMarked
package io.longpole.cli.launch;

import org.jspecify.annotations.NullMarked;
