package io.longpole.core.policy;

import java.util.List;

/**
 * Builds policies by name: {@code gpacs}, {@code el-gdsf}, {@code sdc:static-fc+ql-lru} and so on.
 *
 * <p>Every method refuses an unknown name with an {@link IllegalArgumentException} whose message is one line for a user.
 */
public final class Policies {
    private Policies() {}

    /**
     * A new, empty policy.
     *
     * @throws IllegalArgumentException also if it {@link #needsTraining} and the options have none
     */
    public static Policy create(String name, PolicyOptions options) {
        return PolicyRegistry.find(name).factory().apply(options);
    }

    /** Checks that a live cache can run the named policy. */
    public static void checkLive(String name) {
        if (isBound(name)) {
            throw new IllegalArgumentException("'" + name
                    + "' is a bound that only the simulator can run; a live cache takes " + PolicyRegistry.LIVE);
        }
    }

    /** Whether the name is a yardstick that no real cache can be: {@code infinite} or {@code static-optimal}. */
    public static boolean isBound(String name) {
        return PolicyRegistry.find(name).isBound();
    }

    /** Whether the policy has a static part, and so needs {@link PolicyOptions#withTraining}. */
    public static boolean needsTraining(String name) {
        return PolicyRegistry.find(name).staticRule() != null;
    }

    /** Whether the policy needs {@link PolicyOptions#withHindsight}. */
    public static boolean needsHindsight(String name) {
        return PolicyRegistry.find(name).staticRule() == StaticRule.OPTIMAL;
    }

    /** Every name, bounds included, but for the {@code sdc:} pairs that can be made of them. */
    public static List<String> names() {
        return PolicyRegistry.names();
    }
}
