package io.longpole.broker.connector;

import io.longpole.engine.time.AsyncSemaphore;
import io.longpole.engine.upstream.CallException;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientResponse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One call's memory for reply bodies, taken from the {@link ReplyBudget} before it is used and held until {@link #release}.
 * Where there is none, the connection is paused. It is used only on the call's event loop.
 */
final class Download {
    static final String BUSY = "the broker is busy with large replies";

    private static final int FIRST_BYTES = 8 << 10;

    private final ReplyBudget budget;
    private final ReplyBudget.Share resourceShare;
    private final Context context;
    private final CallTimer timer;
    private final List<Runnable> releases = new ArrayList<>();
    private int smallBytesHeld;

    Download(ReplyBudget budget, ReplyBudget.Share resourceShare, Context context, CallTimer timer) {
        this.budget = budget;
        this.resourceShare = resourceShare;
        this.context = context;
        this.timer = timer;
    }

    /** Completes the promise with the body. If the promise fails first, no more is read. */
    void read(HttpClientResponse response, Promise<byte[]> body) {
        var reader = new BodyReader(response, body);
        response.handler(reader::add).endHandler(end -> reader.end());
    }

    void release() {
        releaseSmallBytes();
        releases.forEach(Runnable::run);
        releases.clear();
    }

    private void releaseSmallBytes() {
        budget.smallBytes.release(smallBytesHeld);
        smallBytesHeld = 0;
    }

    private static boolean tryAcquireBoth(AsyncSemaphore share, AsyncSemaphore whole, int permits) {
        if (!share.tryAcquire(permits)) {
            return false;
        }
        boolean isAcquired = whole.tryAcquire(permits);
        if (!isAcquired) {
            share.release(permits);
        }
        return isAcquired;
    }

    private static void releaseBoth(AsyncSemaphore share, AsyncSemaphore whole, int permits) {
        share.release(permits);
        whole.release(permits);
    }

    private final class BodyReader {
        private final HttpClientResponse response;
        private final Promise<byte[]> body;
        private final long declaredLength;
        private byte[] bytes = new byte[0];
        private int size;
        private boolean isLarge;

        BodyReader(HttpClientResponse response, Promise<byte[]> body) {
            this.response = response;
            this.body = body;
            String length = response.getHeader("Content-Length");
            // The decoder has refused a length that is no number.
            this.declaredLength = length == null ? -1 : Long.parseLong(length.strip());
        }

        void add(Buffer chunk) {
            int needed = size + chunk.length();
            if (Math.max(needed, declaredLength) > HttpReply.MAX_BYTES) {
                body.tryFail(HttpReply.tooLarge());
            }
            if (body.future().isComplete()) {
                return;
            }
            if (needed > bytes.length) {
                int capacity = declaredLength >= needed
                        ? (int) declaredLength
                        : Math.min(HttpReply.MAX_BYTES, Math.max(needed, Math.max(FIRST_BYTES, 2 * bytes.length)));
                if (!isLarge && !growsAsSmall(capacity)) {
                    continueAsLarge(chunk, declaredLength >= needed ? capacity : HttpReply.MAX_BYTES);
                    return;
                }
                bytes = Arrays.copyOf(bytes, capacity);
            }
            chunk.getBytes(bytes, size);
            size = needed;
        }

        void end() {
            body.tryComplete(size == bytes.length ? bytes : Arrays.copyOf(bytes, size));
        }

        private boolean growsAsSmall(int capacity) {
            int more = capacity - bytes.length;
            boolean fits = capacity <= ReplyBudget.SMALL_BYTES && budget.smallBytes.tryAcquire(more);
            smallBytesHeld += fits ? more : 0;
            return fits;
        }

        private void continueAsLarge(Buffer chunk, int reserved) {
            if (tryAcquireBoth(resourceShare.largeBytes(), budget.largeBytes, reserved)) {
                releases.add(() -> releaseBoth(resourceShare.largeBytes(), budget.largeBytes, reserved));
                releaseSmallBytes();
                isLarge = true;
                add(chunk);
                return;
            }
            if (!tryAcquireBoth(resourceShare.waitingReplies(), budget.waitingReplies, 1)) {
                body.tryFail(new CallException(BUSY));
                return;
            }
            response.pause();
            timer.pause();
            releaseSmallBytes();
            reserve(resourceShare.largeBytes(), reserved)
                    .compose(first -> reserve(budget.largeBytes, reserved))
                    .onComplete(ended -> releaseBoth(resourceShare.waitingReplies(), budget.waitingReplies, 1))
                    .onFailure(body::tryFail)
                    .onSuccess(second -> {
                        isLarge = true;
                        timer.resume();
                        add(chunk);
                        response.resume();
                    });
        }

        private Future<Void> reserve(AsyncSemaphore pool, int reserved) {
            return Future.fromCompletionStage(pool.acquire(reserved, ReplyBudget.LONGEST_WAIT), context)
                    .compose(isGranted -> {
                        if (isGranted && !body.future().isComplete()) {
                            releases.add(() -> pool.release(reserved));
                            return Future.succeededFuture();
                        }
                        pool.release(isGranted ? reserved : 0);
                        return Future.failedFuture(new CallException(BUSY));
                    });
        }
    }
}
