package io.longpole.broker.http;

import io.netty.handler.codec.http.HttpResponseStatus;

/** Why a request is not served. It has no stack trace, since refusing must stay cheap under overload. */
public final class Refusal extends RuntimeException {
    private final HttpResponseStatus status;

    public Refusal(HttpResponseStatus status, String reason) {
        super(reason, null, false, false);
        this.status = status;
    }

    /** The step that a {@link Delivery} returns in place of a reply. */
    public Runnable asStep() {
        return () -> {
            throw this;
        };
    }

    HttpResponseStatus status() {
        return status;
    }
}
