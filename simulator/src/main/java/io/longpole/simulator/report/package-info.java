/** Turns a sweep into advice, and into a page that needs no other file. */
@NullMarked
package io.longpole.simulator.report;

import org.jspecify.annotations.NullMarked;
