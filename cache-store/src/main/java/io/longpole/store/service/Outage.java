package io.longpole.store.service;

import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/** Logs that something has begun to fail and that it works again, not each failure between. Thread-safe. */
public final class Outage {
    private static final Logger LOG = Logger.getLogger(Outage.class);

    private final String activity;
    private final AtomicBoolean ongoing = new AtomicBoolean();

    /** The activity starts the log's sentences, as in "Reading from Redis". */
    public Outage(String activity) {
        this.activity = activity;
    }

    public void begin(Throwable failure) {
        if (ongoing.compareAndSet(false, true)) {
            LOG.warnf("%s fails: %s", activity, failure.getMessage() == null ? failure : failure.getMessage());
        }
    }

    public void end() {
        if (ongoing.compareAndSet(true, false)) {
            // At the level of the failure, so that whoever saw that sees this.
            LOG.warnf("%s works again", activity);
        }
    }

    public boolean isOngoing() {
        return ongoing.get();
    }
}
