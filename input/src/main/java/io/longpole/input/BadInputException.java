package io.longpole.input;

/** A fault in a user's file, flag or setting. The message is one line that names it, and is all that the user sees. */
public class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
