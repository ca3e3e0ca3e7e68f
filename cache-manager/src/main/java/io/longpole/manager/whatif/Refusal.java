package io.longpole.manager.whatif;

/** A reason not to simulate that has an HTTP status of its own. */
final class Refusal extends RuntimeException {
    final int status;

    Refusal(int status, String reason) {
        super(reason);
        this.status = status;
    }
}
