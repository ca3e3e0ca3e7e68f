package io.longpole.input.settings;

import io.longpole.input.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What every service does before its framework starts, so that a bad setting costs one line and no stack trace. */
public final class ServiceStart {
    /** The exit status for bad usage or input. */
    public static final int BAD_INPUT = 2;

    /** Set for a service that must stop when its standard input closes, as it does when its parent dies. */
    public static final String SUPERVISED = "LONGPOLE_SUPERVISED";

    private static volatile @Nullable Settings settings;

    private ServiceStart() {}

    /**
     * Reads the file that {@code --config} or {@code LONGPOLE_CONFIG} names, or ends the process.
     *
     * @param check throws {@link BadInputException} if the settings lack something that this service needs
     */
    public static Settings prepare(String[] arguments, Consumer<Settings> check) {
        // Browsers leave | ^ { } unescaped in a query string, which Quarkus would refuse without a word.
        System.setProperty("vertx.disableURIValidation", "true");
        if (System.getenv(SUPERVISED) != null) {
            stopWithParent();
        }
        try {
            Settings loaded =
                    Settings.load(file(arguments), Settings.environmentOf(System.getenv(), System.getProperties()));
            check.accept(loaded);
            settings = loaded;
        } catch (BadInputException | InvalidPathException e) {
            System.exit(refuse(e));
        }
        return settings();
    }

    /** The settings that {@link #prepare} read. */
    public static Settings settings() {
        return Objects.requireNonNull(settings, "the service was not started through its main method");
    }

    /** Prints why the service will not run, and returns the status to exit with. */
    public static int refuse(RuntimeException reason) {
        System.err.println("longpole: " + reason.getMessage());
        return BAD_INPUT;
    }

    private static Optional<Path> file(String[] arguments) {
        if (arguments.length == 2 && arguments[0].equals("--config")) {
            return Optional.of(Path.of(arguments[1]));
        }
        if (arguments.length > 0) {
            throw new BadInputException("a service takes no arguments but --config FILE");
        }
        return Optional.ofNullable(System.getenv("LONGPOLE_CONFIG")).map(Path::of);
    }

    private static void stopWithParent() {
        var watcher = new Thread(
                () -> {
                    try {
                        System.in.transferTo(OutputStream.nullOutputStream());
                    } catch (IOException e) {
                        // A broken pipe says the same as a closed one.
                    }
                    System.exit(0);
                },
                "parent-watcher");
        watcher.setDaemon(true);
        watcher.start();
    }
}
