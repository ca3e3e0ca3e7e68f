/**
 * The broker's routes, in SearXNG's wire format. Only here is a resource called an engine.
 *
 * <p>{@link io.longpole.broker.api.Dispatcher} serves them straight from the Vert.x router, since a hit from the near cache
 * has little else to pay for. {@code META-INF/openapi.yaml} describes them, and a test holds the two together.
 */
@NullMarked
package io.longpole.broker.api;

import org.jspecify.annotations.NullMarked;
