/** The Model Context Protocol, over streamable HTTP and with no sessions. */
@NullMarked
package io.longpole.broker.front.mcp;

import org.jspecify.annotations.NullMarked;
