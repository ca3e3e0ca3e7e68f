package io.longpole.manager.whatif;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import io.vertx.core.Context;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.time.Duration;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * The body of a request, on its way from the event loop to a file. The sender is held to the speed of the disk, so only
 * a few chunks are ever in memory.
 */
final class Upload {
    static final long MAX_BYTES = 64 << 20;

    private static final int CHUNKS_IN_FLIGHT = 16;
    private static final Duration MAX_WAIT = Duration.ofSeconds(30);

    private final HttpServerRequest request;
    private final Context eventLoop = Vertx.currentContext();

    private final Buffer end = Buffer.buffer();
    private final BlockingQueue<Buffer> chunks = new LinkedBlockingQueue<>();

    /** Starts to receive. It must be called on the request's event loop. */
    Upload(HttpServerRequest request) {
        this.request = request;
        request.pause()
                .handler(chunks::add)
                .endHandler(ended -> chunks.add(end))
                .fetch(CHUNKS_IN_FLIGHT);
        if ("100-continue".equalsIgnoreCase(request.getHeader(HttpHeaders.EXPECT))) {
            var unused = request.response().writeContinue();
        }
    }

    static Refusal tooLarge() {
        return new Refusal(
                413,
                "the log is larger than the limit of " + (MAX_BYTES >> 20)
                        + " MB; gzip it, or use 'longpole simulate'");
    }

    /** A file that is deleted when it is closed. On Unix it has no name from the start, so not even a crash leaves it. */
    static FileChannel newFile() throws IOException {
        return FileChannel.open(Files.createTempFile("longpole-upload-", null), READ, WRITE, DELETE_ON_CLOSE);
    }

    /** Blocks until all of it is in the file, which is then ready to be read. */
    @SuppressWarnings("ReferenceEquality") // The end is marked by one particular buffer.
    void saveTo(FileChannel file) throws IOException, InterruptedException {
        OutputStream out = Channels.newOutputStream(file);
        for (Buffer chunk = next(); chunk != end; chunk = next()) {
            if (file.position() + chunk.length() > MAX_BYTES) {
                throw tooLarge();
            }
            out.write(chunk.getBytes());
            eventLoop.runOnContext(now -> request.fetch(1));
        }
        file.position(0);
    }

    private Buffer next() throws InterruptedException {
        Buffer chunk = chunks.poll(MAX_WAIT.toSeconds(), TimeUnit.SECONDS);
        if (chunk == null) {
            throw new Refusal(408, "the upload stalled for " + MAX_WAIT.toSeconds() + " seconds");
        }
        return chunk;
    }
}
