package io.longpole.system;

import static io.longpole.system.Installation.patiently;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.UncheckedIOException;

/** Waits for a server that is not one of ours. */
final class ServerStart {
    private ServerStart() {}

    /** Returns once the path answers 200, and fails with the server's output if it ends before. */
    static void await(Service server, String path) {
        Program program = server.program();
        patiently()
                .failFast(() -> assertThat(program.process.isAlive())
                        .as(() -> program.out() + program.err())
                        .isTrue())
                .ignoreException(UncheckedIOException.class)
                .until(() -> server.http().get(path).status() == 200);
    }
}
