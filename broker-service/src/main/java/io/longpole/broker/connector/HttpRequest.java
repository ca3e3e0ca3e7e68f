package io.longpole.broker.connector;

import io.vertx.core.buffer.Buffer;
import java.util.Map;
import java.util.Optional;

/** A request that is ready to be sent: a POST if it has a body, else a GET. */
record HttpRequest(String url, Map<String, String> headers, Optional<Buffer> body) {
    /** Every part may hold a secret. */
    @Override
    public String toString() {
        return "a request";
    }
}
