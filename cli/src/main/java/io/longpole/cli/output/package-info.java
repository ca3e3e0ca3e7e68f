/** What commands print: results as a table, JSON or CSV on standard output, and progress on standard error. */
@NullMarked
package io.longpole.cli.output;

import org.jspecify.annotations.NullMarked;
