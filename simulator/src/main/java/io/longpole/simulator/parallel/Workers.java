package io.longpole.simulator.parallel;

import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;

/** Unlike a parallel stream, this starts its jobs in order, on a set number of threads, and can be interrupted. */
public final class Workers {
    private Workers() {}

    /**
     * Runs the job for each index below {@code count}, and waits for them all. The first failure stops the others and is
     * thrown here; so is a {@link CancellationException} if this thread is interrupted.
     */
    public static void forEachIndex(int count, int maxThreads, IntConsumer job) {
        var next = new AtomicInteger();
        Runnable worker = () -> {
            for (int index = next.getAndIncrement(); index < count; index = next.getAndIncrement()) {
                stopIfInterrupted();
                job.accept(index);
            }
        };
        int threads = Math.min(count, maxThreads);
        ExecutorService pool = Executors.newCachedThreadPool();
        try {
            var workers = new ExecutorCompletionService<Boolean>(pool);
            for (int i = 0; i < threads; i++) {
                var unused = workers.submit(worker, true);
            }
            for (int i = 0; i < threads; i++) {
                workers.take().get();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("interrupted");
        } catch (ExecutionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException failure ? failure : new IllegalStateException(e);
        } finally {
            pool.shutdownNow();
        }
    }

    /** For a long job to call now and then. */
    public static void stopIfInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
    }
}
