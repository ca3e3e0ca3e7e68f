/** Joins the store to a Quarkus service. */
@NullMarked
package io.longpole.store.service;

import org.jspecify.annotations.NullMarked;
