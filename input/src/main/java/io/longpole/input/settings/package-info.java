/** The one YAML file that every service reads, as immutable values. {@link io.longpole.input.settings.Settings} is the root. */
@NullMarked
package io.longpole.input.settings;

import org.jspecify.annotations.NullMarked;
