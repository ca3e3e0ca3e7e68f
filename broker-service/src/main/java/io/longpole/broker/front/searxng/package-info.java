/** SearXNG's wire format, and the search page. Only here is a resource called an engine. */
@NullMarked
package io.longpole.broker.front.searxng;

import org.jspecify.annotations.NullMarked;
