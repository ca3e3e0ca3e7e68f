/** The {@code longpole} command. Each subcommand turns flags into a call of a library, and prints what it returns. */
@NullMarked
package io.longpole.cli;

import org.jspecify.annotations.NullMarked;
