package io.longpole.store;

import java.util.List;
import java.util.stream.Stream;

/**
 * Where a test's process runs.
 *
 * @param launcher the words that go before a command to run it there, as the same process
 */
public record TestHost(String address, List<String> launcher) {
    public static final TestHost LOOPBACK = new TestHost("127.0.0.1", List.of());

    public List<String> command(List<String> words) {
        return Stream.concat(launcher.stream(), words.stream()).toList();
    }
}
