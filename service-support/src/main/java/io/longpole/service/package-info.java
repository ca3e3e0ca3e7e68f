/** What the broker and the manager share: their start, the store's beans, reading requests, logs and traces. */
@NullMarked
package io.longpole.service;

import org.jspecify.annotations.NullMarked;
