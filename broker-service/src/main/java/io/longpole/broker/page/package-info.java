/** The search page, as text. Its markup is in {@code templates/page}, and how it is sent is up to the routes. */
@NullMarked
package io.longpole.broker.page;

import org.jspecify.annotations.NullMarked;
