package io.longpole.store.redis;

import io.vertx.core.VertxException;
import java.util.regex.Pattern;

/** Redis is up, but the connection cannot be used with these settings. Unlike an outage, waiting will not mend it. */
public final class RefusedException extends VertxException {
    /** The last two are how Redis 6.2 and 7 word it inside a script. */
    private static final Pattern NO_RIGHT =
            Pattern.compile("^(NOAUTH|NOPERM|WRONGPASS) |The user executing the script|ACL failure in script");

    /** It has no stack trace, as there may be one for every request. */
    RefusedException(String message) {
        super(message, true);
    }

    /** Whether a command failed for this reason, or for want of a right. */
    public static boolean isRefusal(Throwable failure) {
        return failure instanceof RefusedException
                || NO_RIGHT.matcher(String.valueOf(failure.getMessage())).find();
    }
}
