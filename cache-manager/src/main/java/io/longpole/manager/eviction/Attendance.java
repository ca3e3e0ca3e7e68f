package io.longpole.manager.eviction;

import io.longpole.store.Roster;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Keeps this manager on the roster, and its allotment up to date. While Redis is away, the last due stands. */
final class Attendance {
    private static final Logger LOG = Logger.getLogger(Attendance.class);
    private static final long INTERVAL_MILLIS = 500;
    private static final Duration TIMEOUT = Duration.ofSeconds(3);

    private final Roster roster;
    private final Allotment allotment;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final Thread thread = new Thread(this::run, "attendance");

    Attendance(Roster roster, Allotment allotment) {
        this.roster = roster;
        this.allotment = allotment;
    }

    void start() {
        thread.start();
    }

    private void run() {
        try {
            do {
                quietly(() -> allotment.setDue(roster.attend().await().atMost(TIMEOUT)));
            } while (!stopping.await(INTERVAL_MILLIS, TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        quietly(() -> roster.leave().await().atMost(TIMEOUT));
    }

    /** The keepers meet the same failures, and report them. */
    private static void quietly(Runnable command) {
        try {
            command.run();
        } catch (RuntimeException e) {
            LOG.debug("The roster of managers is out of reach", e);
        }
    }

    /** Asks the thread to leave the roster, and returns it to be waited for. */
    Thread stop() {
        stopping.countDown();
        return thread;
    }
}
