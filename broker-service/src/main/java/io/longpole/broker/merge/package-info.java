/** Makes one ranked list of several resources' results. */
@NullMarked
package io.longpole.broker.merge;

import org.jspecify.annotations.NullMarked;
