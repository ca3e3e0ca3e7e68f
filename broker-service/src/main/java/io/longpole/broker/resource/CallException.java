package io.longpole.broker.resource;

/** A failed call, on its way through the breaker. {@link Resource} turns it into a value. */
final class CallException extends RuntimeException {
    /** Where the fault lies. */
    enum Kind {
        RESOURCE,
        TIMEOUT,
        /** The resource works, but will not take this query. */
        QUERY
    }

    final Kind kind;

    CallException(String reason) {
        this(Kind.RESOURCE, reason);
    }

    CallException(Kind kind, String reason) {
        super(reason, null, false, false);
        this.kind = kind;
    }
}
