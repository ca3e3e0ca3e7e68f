package io.longpole.cli.launch;

import io.longpole.input.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;

/** The folder of {@code --data}, locked, since two Redis servers would corrupt each other's files. */
record DataFolder(Path path, FileChannel lock) implements AutoCloseable {

    /** Creates it if need be, for its owner alone: it will hold queries and their results. */
    static DataFolder open(Path given) {
        Path path = given.toAbsolutePath();
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new BadInputException("--data " + given + " is a file, and must be a folder");
        }
        try {
            if (!Files.isDirectory(path)) {
                Files.createDirectories(
                        path, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
            }
            FileChannel lock = FileChannel.open(
                    path.resolve("longpole.lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (lock.tryLock() == null) {
                lock.close();
                throw new BadInputException("--data " + given + " is in use by another 'longpole up'");
            }
            return new DataFolder(path, lock);
        } catch (IOException e) {
            String reason = e instanceof FileSystemException known && known.getReason() != null
                    ? known.getReason()
                    : "it cannot be written to";
            throw new BadInputException("cannot use --data " + given + ": " + reason, e);
        }
    }

    @Override
    public void close() {
        try {
            lock.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
