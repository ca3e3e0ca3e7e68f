/** The admin API. */
@NullMarked
package io.longpole.manager.admin;

import org.jspecify.annotations.NullMarked;
