/** Perplexity's search API, which LiteLLM's gateway has too. */
@NullMarked
package io.longpole.broker.front.perplexity;

import org.jspecify.annotations.NullMarked;
