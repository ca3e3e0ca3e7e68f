package io.longpole.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(name = "inspect", description = "Show how a log is read, and how cacheable it is.")
final class InspectCommand implements Runnable {
    @Mixin
    private final OutputFlags output = new OutputFlags();

    @Mixin
    private final LogFlags log = new LogFlags();

    @Override
    public void run() {
        output.print(progress -> Inspection.of(log.read(progress)));
    }
}
