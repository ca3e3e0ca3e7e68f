package io.longpole.core.policy;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/**
 * Builds policies by name.
 *
 * <p>A name that cannot be used is refused with an {@link IllegalArgumentException} whose message is one line for a user.
 */
public final class Policies {
    private static final Map<String, Function<PolicyOptions, Policy>> BY_NAME = catalogue();

    private Policies() {}

    /** A new, empty policy. */
    public static Policy create(String name, PolicyOptions options) {
        return find(name).apply(options);
    }

    /** Checks that a live cache can run the named policy. */
    public static void checkLive(String name) {
        var unused = find(name);
    }

    private static Function<PolicyOptions, Policy> find(String name) {
        Function<PolicyOptions, Policy> factory = BY_NAME.get(name);
        if (factory == null) {
            throw new IllegalArgumentException(
                    "unknown policy '" + name + "': use ql-RULE or el-RULE (RULE is lru, lfu,"
                            + " lcu, lfcu, gds or gdsf), gpacs, gpacs-e1 or gpacs-e2");
        }
        return factory;
    }

    private static Map<String, Function<PolicyOptions, Policy>> catalogue() {
        var byName = new LinkedHashMap<String, Function<PolicyOptions, Policy>>();
        for (Rule rule : Rule.values()) {
            byName.put("ql-" + rule, options -> new RulePolicy(Level.QUERY, rule, VictimSearch.LOWEST, options));
            byName.put("el-" + rule, options -> new RulePolicy(Level.ENTRY, rule, VictimSearch.LOWEST, options));
        }
        Map.of("gpacs", VictimSearch.LOWEST, "gpacs-e2", VictimSearch.LOWEST, "gpacs-e1", new FittingSearch())
                .forEach((name, search) -> {
                    byName.put(name, options -> new RulePolicy(Level.PREFIX, Rule.GDSF, search, options));
                    for (Rule rule : Rule.values()) {
                        if (rule.isCostAware()) {
                            byName.put(
                                    name + ":" + rule, options -> new RulePolicy(Level.PREFIX, rule, search, options));
                        }
                    }
                });
        return byName;
    }
}
