package io.longpole.service;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/** Logs that something has begun to fail and that it works again, not each failure between. Thread-safe. */
public final class Outage {
    private static final Logger LOG = Logger.getLogger(Outage.class);

    private final String activity;
    private final long quietNanos;
    private volatile long loggedNanos;
    private final AtomicBoolean ongoing = new AtomicBoolean();

    /** The activity starts the log's sentences, as in "Reading from Redis". */
    public Outage(String activity) {
        this(activity, Duration.ZERO);
    }

    /** For an activity whose failures and successes may take turns: after one is logged, the next must wait this long. */
    public Outage(String activity, Duration quiet) {
        this.activity = activity;
        this.quietNanos = quiet.toNanos();
        this.loggedNanos = System.nanoTime() - quietNanos;
    }

    public void begin(Throwable failure) {
        long now = System.nanoTime();
        if (now - loggedNanos >= quietNanos && ongoing.compareAndSet(false, true)) {
            loggedNanos = now;
            LOG.warnf("%s fails: %s", activity, failure.getMessage() == null ? failure : failure.getMessage());
        }
    }

    public void end() {
        if (ongoing.get() && ongoing.compareAndSet(true, false)) {
            // At the level of the failure, so that whoever saw that sees this.
            LOG.warnf("%s works again", activity);
        }
    }
}
