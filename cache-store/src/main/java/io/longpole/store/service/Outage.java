package io.longpole.store.service;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jboss.logging.Logger;

/** Logs that something has begun to fail and that it works again, at most twice a minute. Thread-safe. */
public final class Outage {
    private static final Logger LOG = Logger.getLogger(Outage.class);

    /** Where only some shards fail, failures and successes take turns all the time. */
    private static final long QUIET_NANOS = Duration.ofSeconds(30).toNanos();

    private final String activity;
    private volatile long loggedNanos = System.nanoTime() - QUIET_NANOS;
    private final AtomicBoolean ongoing = new AtomicBoolean();

    /** The activity starts the log's sentences, as in "Reading from Redis". */
    public Outage(String activity) {
        this.activity = activity;
    }

    public void begin(Throwable failure) {
        long now = System.nanoTime();
        if (now - loggedNanos >= QUIET_NANOS && ongoing.compareAndSet(false, true)) {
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
