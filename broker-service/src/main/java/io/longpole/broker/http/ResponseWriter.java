package io.longpole.broker.http;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;

/**
 * Writes a response's bytes in order. The server copies all that it is given before it does anything else, so a large part
 * is given to it in slices, with a turn of the event loop between them.
 */
final class ResponseWriter {
    private static final int SLICE_BYTES = 256 << 10;

    private final HttpServerResponse response;
    private final Context loop;

    /** Succeeds once the server has been given all parts so far, and fails if the client has left. */
    private Future<Void> written = Future.succeededFuture();

    ResponseWriter(HttpServerResponse response, Context loop) {
        this.response = response;
        this.loop = loop;
    }

    /** Writes the whole body, and ends the response. */
    void send(Buffer body) {
        if (body.length() <= SLICE_BYTES) {
            response.end(body);
        } else {
            response.putHeader(HttpHeaders.CONTENT_LENGTH, Integer.toString(body.length()));
            write(body);
            end();
        }
    }

    void write(Buffer part) {
        Promise<Void> done = Promise.promise();
        Future<Void> earlier = written;
        written = done.future();
        earlier.onComplete(ready -> writeFrom(0, part, done), done::fail);
    }

    void end() {
        afterWriting(response::end);
    }

    void afterWriting(Runnable step) {
        written.onSuccess(ready -> step.run());
    }

    private void writeFrom(int start, Buffer part, Promise<Void> done) {
        int end = Math.min(start + SLICE_BYTES, part.length());
        if (response.closed()) {
            done.fail("the client has left");
        } else if (end == part.length()) {
            response.write(part.slice(start, end));
            done.complete();
        } else {
            response.write(part.slice(start, end))
                    .onComplete(sent -> loop.runOnContext(turn -> writeFrom(end, part, done)), done::fail);
        }
    }
}
