package io.longpole.manager.eviction;

import io.longpole.store.ManagerMembership;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Keeps this manager in the membership list, and its shard assignment up to date. While Redis is away, the last quota stands. */
final class Heartbeat {
    private static final Logger LOG = Logger.getLogger(Heartbeat.class);
    private static final long INTERVAL_MILLIS = 500;
    private static final Duration TIMEOUT = Duration.ofSeconds(3);

    private final ManagerMembership membership;
    private final ShardAssignment assignment;
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final Thread thread = new Thread(this::run, "heartbeat");

    Heartbeat(ManagerMembership membership, ShardAssignment assignment) {
        this.membership = membership;
        this.assignment = assignment;
    }

    void start() {
        thread.start();
    }

    private void run() {
        try {
            do {
                quietly(() -> assignment.setQuota(membership.renew().await().atMost(TIMEOUT)));
            } while (!stopping.await(INTERVAL_MILLIS, TimeUnit.MILLISECONDS));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        quietly(() -> membership.leave().await().atMost(TIMEOUT));
    }

    /** The workers meet the same failures, and report them. */
    private static void quietly(Runnable command) {
        try {
            command.run();
        } catch (RuntimeException e) {
            LOG.debug("The list of managers is out of reach", e);
        }
    }

    /** Asks the thread to leave the membership list, and returns it to be waited for. */
    Thread stop() {
        stopping.countDown();
        return thread;
    }
}
