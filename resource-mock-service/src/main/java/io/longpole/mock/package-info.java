/** Search back ends for demos, load tests and fault tests. */
@NullMarked
package io.longpole.mock;

import org.jspecify.annotations.NullMarked;
