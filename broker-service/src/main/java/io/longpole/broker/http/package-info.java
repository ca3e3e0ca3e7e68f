/**
 * What all fronts share: endpoints, API keys, CORS, limits, and running a search for a client.
 *
 * <p>{@link io.longpole.broker.http.Dispatcher} serves straight from the Vert.x router, since a hit from the near cache has
 * little else to pay for. {@code META-INF/openapi.yaml} describes the endpoints, and a test holds the two together.
 */
@NullMarked
package io.longpole.broker.http;

import org.jspecify.annotations.NullMarked;
