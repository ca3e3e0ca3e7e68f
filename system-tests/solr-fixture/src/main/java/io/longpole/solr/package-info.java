/** A real Solr for the system tests. It is a process of its own, since its libraries clash with theirs. */
@NullMarked
package io.longpole.solr;

import org.jspecify.annotations.NullMarked;
