package io.longpole.engine.time;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;

/** Threads for packing, unpacking and rendering large answers, which on an event loop would hold up other requests. */
public final class Workers {
    /** Up to this much text takes a few milliseconds, and is better handled on the spot. */
    public static final int MAX_INLINE_BYTES = 256 << 10;

    private final Executor threads;
    private final Supplier<Executor> currentLoop;

    public Workers(Executor threads, Supplier<Executor> currentLoop) {
        this.threads = threads;
        this.currentLoop = currentLoop;
    }

    /** Ordinary work is done at once. For large work, the future completes on the caller's event loop. */
    public <T> CompletableFuture<T> run(boolean isLarge, Supplier<T> work) {
        return isLarge
                ? CompletableFuture.supplyAsync(work, threads)
                        .whenCompleteAsync((done, failure) -> {}, currentLoop.get())
                : completedFuture(work.get());
    }
}
