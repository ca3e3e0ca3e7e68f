package io.longpole.store.redis;

import io.longpole.input.settings.RedisAccess.Node;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A cluster node's word that another has the key.
 *
 * @param isPermanent true for {@code MOVED}; false for {@code ASK}, which holds for one command
 */
record Redirection(boolean isPermanent, int slot, Node target) {
    private static final Pattern ERROR = Pattern.compile("(MOVED|ASK) (\\d{1,5}) (\\S*):(\\d{1,5})");

    static Optional<Redirection> in(Throwable failure, Node sender) {
        Matcher error = ERROR.matcher(String.valueOf(failure.getMessage()));
        if (!error.matches()) {
            return Optional.empty();
        }
        return Optional.of(new Redirection(
                error.group(1).equals("MOVED"),
                Integer.parseInt(error.group(2)),
                new Node(error.group(3).isEmpty() ? sender.host() : error.group(3), Integer.parseInt(error.group(4)))));
    }
}
