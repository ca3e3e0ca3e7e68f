/** Gives policies what they need beyond the events: a training log, warming, and lists of popular queries. */
@NullMarked
package io.longpole.manager.training;

import org.jspecify.annotations.NullMarked;
