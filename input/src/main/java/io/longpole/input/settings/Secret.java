package io.longpole.input.settings;

/** Text that must reach no log, reply or message, so it does not print itself. */
public record Secret(String reveal) {
    @Override
    public String toString() {
        return "(secret)";
    }
}
