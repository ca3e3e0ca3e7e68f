/** Serves the dashboard's files. They hold no data, which the page gets from the admin API. */
@NullMarked
package io.longpole.manager.dashboard;

import org.jspecify.annotations.NullMarked;
