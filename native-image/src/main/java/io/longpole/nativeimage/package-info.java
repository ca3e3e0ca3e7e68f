/** Runs inside GraalVM's image builder, to keep what its analysis cannot see being used. */
@NullMarked
package io.longpole.nativeimage;

import org.jspecify.annotations.NullMarked;
