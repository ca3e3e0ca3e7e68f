package io.longpole.broker.http;

import java.util.Map;
import java.util.function.Consumer;

/** Serves endpoints in one wire format. A front only parses and renders: {@link SearchRunner} does the rest. */
public interface Front {
    /** A handler gets a call that has passed the shared checks, and whose parameters have been read. */
    Map<Endpoint, Consumer<HttpCall>> handlers();

    /** Is given each call before those checks, to say how a refusal is worded, or to refuse the call itself. */
    default void prepare(HttpCall call) {}
}
