/** The broker. A request reads top to bottom in {@link io.longpole.broker.search.Broker}. */
@NullMarked
package io.longpole.broker;

import org.jspecify.annotations.NullMarked;
