/** How long a resource's answers stay true. */
@NullMarked
package io.longpole.core.freshness;

import org.jspecify.annotations.NullMarked;
