package io.longpole.broker.api;

import io.longpole.broker.search.Reply;
import io.longpole.broker.search.Search;
import io.vertx.core.buffer.Buffer;
import java.time.Clock;

/** Delivers a search as server-sent events. The data of each is a whole JSON reply, which is always one line. */
final class EventStream implements Delivery.Gradual {
    private static final String ID = "searched";

    private final HttpCall call;
    private final Search search;
    private final Clock clock;

    EventStream(HttpCall call, Search search, Clock clock) {
        this.call = call;
        this.search = search;
        this.clock = clock;
    }

    /** An EventSource that is not closed after the last event comes back, and would search for ever. */
    static boolean isReconnecting(HttpCall call) {
        return call.sent("Last-Event-ID").equals(ID);
    }

    @Override
    public void progress(Reply soFar) {
        send("event: progress", soFar);
    }

    @Override
    public void finish(Reply reply) {
        send("event: done\nid: " + ID, reply);
        call.end();
    }

    private void send(String fields, Reply reply) {
        if (!call.hasBegun()) {
            call.begin("text/event-stream");
        }
        call.write(Buffer.buffer(fields + "\ndata: ")
                .appendBuffer(JsonReply.render(search, reply, clock.millis()).plain())
                .appendString("\n\n"));
    }
}
