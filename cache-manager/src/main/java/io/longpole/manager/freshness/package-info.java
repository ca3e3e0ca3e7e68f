/** Shows what the brokers have learned of how long answers stay true. */
@NullMarked
package io.longpole.manager.freshness;

import org.jspecify.annotations.NullMarked;
