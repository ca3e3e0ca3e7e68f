/** Asks one search back end and reads its answer. */
@NullMarked
package io.longpole.broker.resource;

import org.jspecify.annotations.NullMarked;
