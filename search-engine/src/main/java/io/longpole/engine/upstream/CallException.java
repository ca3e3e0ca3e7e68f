package io.longpole.engine.upstream;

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
        TIMEOUT,
        /** The resource reports an error of its own, or refuses our credentials. */
        RESOURCE,
        /** The resource says that calls come too fast. */
        RATE_LIMITED,
        /** The resource says that a quota or a balance is used up. */
        OUT_OF_CREDIT,
        /** Anything else, which one query or one user may have caused. It fails that search alone. */
        QUERY;

        /** Whether it is evidence that the resource fails for everyone. */
        public boolean countsAgainstResource() {
            return this == UNREACHED || this == INTERRUPTED || this == TIMEOUT || this == RESOURCE;
        }
    }

    private final Kind kind;
    private final Optional<Duration> retryAfter;

    public CallException(String reason) {
        this(Kind.QUERY, reason);
    }

    public CallException(Kind kind, String reason) {
        this(kind, reason, Optional.empty());
    }

    public CallException(Kind kind, String reason, Optional<Duration> retryAfter) {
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
