package io.longpole.broker.api;

import io.longpole.broker.search.Reply;

/** Sends the outcome of one search to its client. Every method is called on the request's event loop. */
interface Delivery {
    void finish(Reply reply);

    /** A delivery that also shows what is known while some resource is still awaited. */
    interface Gradual extends Delivery {
        /** Each reply replaces the one before, so any may be skipped. */
        void progress(Reply soFar);
    }
}
