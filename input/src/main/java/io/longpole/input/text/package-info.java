/**
 * The one place that opens and decodes users' text files, however they were saved. {@link
 * io.longpole.input.text.TextFile} gives lines, and {@link io.longpole.input.text.Table} rows of cells.
 */
@NullMarked
package io.longpole.input.text;

import org.jspecify.annotations.NullMarked;
