/** Runs the simulator on an uploaded log, within limits that leave eviction its processor and its heap. */
@NullMarked
package io.longpole.manager.whatif;

import org.jspecify.annotations.NullMarked;
