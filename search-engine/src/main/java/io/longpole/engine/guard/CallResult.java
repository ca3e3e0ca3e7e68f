package io.longpole.engine.guard;

import io.longpole.engine.upstream.Page;
import java.time.Duration;
import java.util.Arrays;

/** How a call to a resource ended. */
public sealed interface CallResult {
    /**
     * The resource answered in full, if perhaps with nothing.
     *
     * @param latency of the attempt that succeeded, without the time spent in queues
     */
    record Found(Page page, Duration latency) implements CallResult {}

    /** The reason is fit to show to any client: it holds no URL and no text from the resource. */
    record Failed(Failure kind, String reason, boolean isSafeToRetry) implements CallResult {
        public Failed(Failure kind, String reason) {
            this(kind, reason, false);
        }

        /** The form in which other brokers are told. */
        public String encode() {
            return kind + " " + reason;
        }

        /** A kind that a later release added is an error. */
        public static Failed decode(String text) {
            Failure kind = Arrays.stream(Failure.values())
                    .filter(known -> text.startsWith(known + " "))
                    .findFirst()
                    .orElse(Failure.ERROR);
            return new Failed(kind, text.substring(text.indexOf(' ') + 1));
        }
    }

    /** The ways in which a call fails. */
    enum Failure {
        ERROR,
        /** No connection could be made. */
        UNREACHED,
        TIMEOUT,
        /** No call was made, because the resource is suspended or at one of its limits. */
        SUSPENDED,
        /** No call was made, because the resource's budget did not allow it. */
        RESOURCE_BUDGET,
        /** The same for the budget of the client that would have been charged. It says nothing about other clients. */
        CLIENT_BUDGET;

        boolean isRefusal() {
            return this == SUSPENDED || this == RESOURCE_BUDGET || this == CLIENT_BUDGET;
        }

        /** Whether the resource may have got the request, and so may charge for it. */
        boolean mayHaveArrived() {
            return this == ERROR || this == TIMEOUT;
        }
    }
}
