package io.longpole.benchmarks;

import io.longpole.benchmarks.rig.Backends;
import io.longpole.engine.upstream.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;

/** Results that people wrote: the home pages and descriptions of the installed Debian packages. The mock's few words compress too well. */
final class Prose {
    private static final Path PACKAGES = Path.of("/var/lib/dpkg/status");
    private static final Pattern PACKAGE =
            Pattern.compile("(?m)^Description: (.*)\\n((?: .*\\n)++)(?:\\S.*\\n)*?Homepage: (http.*)");
    private static final int SNIPPET_LENGTH = 300;

    private Prose() {}

    /** Empty on a system without that list. */
    static Optional<Backends.Source> source() throws IOException {
        if (!Files.isReadable(PACKAGES)) {
            return Optional.empty();
        }
        var all = new ArrayList<Result>();
        PACKAGE.matcher(Files.readString(PACKAGES)).results().forEach(found -> {
            String text = found.group(2).replaceAll("\\s+", " ").strip();
            all.add(new Result(
                    found.group(3),
                    found.group(1),
                    text.substring(0, Math.min(text.length(), SNIPPET_LENGTH)),
                    "",
                    ""));
        });
        var random = new Random(1);
        return Optional.of((resource, query) -> {
            Collections.shuffle(all, random);
            return List.copyOf(all.subList(0, 10));
        });
    }
}
