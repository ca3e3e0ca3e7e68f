package io.longpole.broker.front.searxng;

import io.longpole.broker.http.Delivery;
import io.longpole.broker.http.HttpCall;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.vertx.core.buffer.Buffer;
import java.time.Clock;

/** Delivers a search as server-sent events. The data of each is a whole JSON reply, which is always one line. */
final class EventStream implements Delivery.Gradual {
    static final String TYPE = "text/event-stream";

    private static final String ID = "searched";
    private static final String END = "\n\n";

    private final HttpCall call;
    private final SearchRequest search;
    private final Clock clock;

    EventStream(HttpCall call, SearchRequest search, Clock clock) {
        this.call = call;
        this.search = search;
        this.clock = clock;
    }

    /** An EventSource that is not closed after the last event comes back, and would search for ever. */
    static boolean isReconnecting(HttpCall call) {
        return call.sent("Last-Event-ID").equals(ID);
    }

    @Override
    public Runnable renderPreview(SearchResponse soFar) {
        Buffer event = event("event: progress", soFar);
        return () -> write(event);
    }

    @Override
    public long previewIntervalMillis() {
        return 0;
    }

    @Override
    public Runnable render(SearchResponse reply) {
        Buffer event = event("event: done\nid: " + ID, reply);
        return () -> {
            write(event);
            call.end();
        };
    }

    private Buffer event(String fields, SearchResponse reply) {
        String start = fields + "\ndata: ";
        Buffer json = JsonReply.render(search, reply, clock.millis()).plain();
        return Buffer.buffer(start.length() + json.length() + END.length())
                .appendString(start)
                .appendBuffer(json)
                .appendString(END);
    }

    private void write(Buffer event) {
        if (!call.hasBegun()) {
            call.begin(TYPE);
        }
        call.write(event);
    }
}
