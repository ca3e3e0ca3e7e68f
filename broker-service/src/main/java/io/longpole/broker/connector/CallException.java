package io.longpole.broker.connector;

import java.time.Duration;
import java.util.Optional;

/** A failed call. Its message is fit to show to any client: it holds no URL, no secret and no text from the resource. */
public final class CallException extends RuntimeException {
    /** What went wrong, as far as that decides what to do next. */
    public enum Kind {
        /** No connection could be made, so nothing was sent. */
        UNREACHED,
        /** The connection broke, or a gateway answered 502, 503 or 504. The resource may have done the work. */
        INTERRUPTED,
        /** The resource says that a rate limit or a quota is used up. */
        LIMITED,
        TIMEOUT,
        /** The resource works, but will not take this query or this user. */
        QUERY,
        /** Any other fault of the resource. */
        RESOURCE
    }

    private final Kind kind;
    private final Optional<Duration> retryAfter;

    CallException(String reason) {
        this(Kind.RESOURCE, reason);
    }

    CallException(Kind kind, String reason) {
        this(kind, reason, Optional.empty());
    }

    CallException(Kind kind, String reason, Optional<Duration> retryAfter) {
        super(reason, null, false, false);
        this.kind = kind;
        this.retryAfter = retryAfter;
    }

    public Kind kind() {
        return kind;
    }

    /** For how long the resource has asked to be left alone. */
    public Optional<Duration> retryAfter() {
        return retryAfter;
    }
}
