/** The one HTTP connector: it asks any type of resource a question, and maps the reply to results. */
@NullMarked
package io.longpole.broker.connector;

import org.jspecify.annotations.NullMarked;
