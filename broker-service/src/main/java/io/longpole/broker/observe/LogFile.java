package io.longpole.broker.observe;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.RequestLogSettings;
import io.longpole.service.Outage;
import io.micrometer.core.instrument.Counter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * Appends lines to a file on a thread of its own, so that no request waits for a disk. What cannot be written is dropped
 * and counted.
 *
 * <p>Each batch opens the file anew and is one appending write. So the file may be rotated by a rename at any time, and
 * brokers on one machine may share it.
 */
final class LogFile {
    private static final int QUEUE_LENGTH = 10_000;
    private static final long PAUSE_MILLIS = 200;
    private static final long CLOSE_MILLIS = 2_000;

    private final RequestLogSettings settings;
    private final Counter dropped;
    private final BlockingQueue<byte[]> queue = new ArrayBlockingQueue<>(QUEUE_LENGTH);
    private final Outage outage = new Outage("Writing the request log");
    private final Thread writer = new Thread(this::writeUntilClosed, "request-log");
    private volatile boolean closing;

    LogFile(RequestLogSettings settings, Counter dropped) {
        this.settings = settings;
        this.dropped = dropped;
    }

    /** Checks that the file can be written, and starts to. */
    void open() {
        try (FileChannel file = channel()) {
            if (endsInsideALine(file.size())) {
                file.write(ByteBuffer.wrap(new byte[] {'\n'}));
            }
        } catch (IOException e) {
            throw new BadInputException("longpole.request-log.file: " + describe(e), e);
        }
        writer.setDaemon(true);
        writer.start();
    }

    void append(byte[] line) {
        if (!queue.offer(line)) {
            dropped.increment();
        }
    }

    /** Writes what is still queued. */
    void close() {
        closing = true;
        try {
            writer.join(CLOSE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void writeUntilClosed() {
        try {
            while (!closing || !queue.isEmpty()) {
                byte[] first = queue.poll(PAUSE_MILLIS, TimeUnit.MILLISECONDS);
                if (first != null) {
                    var lines = new ArrayList<>(List.of(first));
                    queue.drainTo(lines);
                    write(lines);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void write(List<byte[]> lines) {
        var batch = new ByteArrayOutputStream();
        lines.forEach(batch::writeBytes);
        try (FileChannel file = channel()) {
            if (file.size() >= settings.maxBytes()) {
                throw new IOException("it has reached longpole.request-log.max-size");
            }
            for (var bytes = ByteBuffer.wrap(batch.toByteArray()); bytes.hasRemaining(); ) {
                file.write(bytes);
            }
            outage.end();
        } catch (IOException e) {
            dropped.increment(lines.size());
            outage.begin(new IOException(describe(e), e));
        }
    }

    /** A crash can leave half a line, which would take the next one with it. */
    private boolean endsInsideALine(long size) throws IOException {
        if (size == 0) {
            return false;
        }
        try (var file = Files.newByteChannel(settings.file())) {
            var last = ByteBuffer.allocate(1);
            file.position(size - 1).read(last);
            return last.get(0) != '\n';
        }
    }

    /** The file holds what people searched for, so it is created for its owner alone. */
    private FileChannel channel() throws IOException {
        return FileChannel.open(
                settings.file(),
                Set.of(CREATE, WRITE, APPEND),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    }

    private String describe(IOException failure) {
        String cause = failure instanceof AccessDeniedException ? "permission denied" : failure.getMessage();
        return "cannot write " + settings.file() + ": "
                + (failure instanceof NoSuchFileException ? "its folder does not exist" : cause);
    }
}
