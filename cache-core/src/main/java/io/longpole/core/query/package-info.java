/** What makes two queries the same, alike in the broker and in the log reader. */
@NullMarked
package io.longpole.core.query;

import org.jspecify.annotations.NullMarked;
