/** The cache manager. Brokers never wait for it. */
@NullMarked
package io.longpole.manager;

import org.jspecify.annotations.NullMarked;
