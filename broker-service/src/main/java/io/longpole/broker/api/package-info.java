/** The broker's routes, in SearXNG's wire format. Only here is a resource called an engine. */
@NullMarked
package io.longpole.broker.api;

import org.jspecify.annotations.NullMarked;
