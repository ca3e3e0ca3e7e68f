package io.longpole.core.policy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What each policy name stands for. */
final class PolicyRegistry {
    /** The names that a live cache accepts, for messages. */
    static final String LIVE =
            "adaptive, gpacs, gpacs-e1, gpacs-e2 or el-optimal (each optionally with :lcu, :lfcu, :gds or :gdsf),"
                    + " ql-RULE, rl-RULE or el-RULE (lru, lfu, lcu, lfcu, gds, gdsf), 2p-lru, pdr, s3-fifo, static-freq,"
                    + " static-freq-cost, static-stability, static-fc or sdc:STATIC+DYNAMIC";

    private static final String HYBRID = "sdc:";
    private static final Map<String, Definition> DEFINITIONS = definitions();

    /** How to build a policy, and the rule of its static part if it has one. */
    record Definition(
            Function<PolicyOptions, Policy> factory,
            @Nullable StaticRule staticRule,
            boolean isBound) {
        static Definition dynamic(Function<PolicyOptions, Policy> factory) {
            return new Definition(factory, null, false);
        }
    }

    private PolicyRegistry() {}

    static List<String> names() {
        return List.copyOf(DEFINITIONS.keySet());
    }

    static Definition find(String name) {
        Definition definition = name.startsWith(HYBRID) ? hybrid(name) : DEFINITIONS.get(name);
        if (definition == null) {
            throw unknown(name, "use " + LIVE + "; the simulator also takes infinite and static-optimal");
        }
        return definition;
    }

    private static Definition hybrid(String name) {
        String[] parts = name.substring(HYBRID.length()).split("\\+", -1);
        Definition fixed = DEFINITIONS.get(parts[0]);
        Definition dynamic = parts.length == 2 ? DEFINITIONS.get(parts[1]) : null;
        StaticRule rule = fixed == null ? null : fixed.staticRule();
        if (rule == null || dynamic == null || dynamic.staticRule() != null || dynamic.isBound()) {
            throw unknown(name, "a hybrid is a static policy and then a dynamic one, as in sdc:static-fc+ql-gdsf");
        }
        return new Definition(options -> hybrid(rule, dynamic, options), rule, rule == StaticRule.OPTIMAL);
    }

    private static Policy hybrid(StaticRule rule, Definition dynamic, PolicyOptions options) {
        Capacity fixed = options.capacity().times(options.staticShare());
        return new HybridPolicy(
                new StaticPolicy(rule, options.withCapacity(fixed)),
                dynamic.factory().apply(options.withCapacity(options.capacity().minus(fixed))));
    }

    private static Map<String, Definition> definitions() {
        var definitions = new LinkedHashMap<String, Definition>();
        definitions.put("adaptive", Definition.dynamic(AdaptivePolicy::new));
        addPrefixPolicy(definitions, "gpacs", Rule.GDSF, VictimSearch.LOWEST);
        addPrefixPolicy(definitions, "gpacs-e1", Rule.GDSF, new FittingSearch());
        addPrefixPolicy(definitions, "gpacs-e2", Rule.GDSF, VictimSearch.LOWEST);
        addPrefixPolicy(definitions, "el-optimal", Rule.LCU, new OptimalSearch());
        for (Rule rule : Rule.values()) {
            definitions.put("ql-" + rule, byRule(Level.QUERY, rule, VictimSearch.LOWEST));
            definitions.put("rl-" + rule, Definition.dynamic(options -> new PartitionedPolicy(rule, options)));
            definitions.put("el-" + rule, byRule(Level.ENTRY, rule, VictimSearch.LOWEST));
        }
        definitions.put("2p-lru", Definition.dynamic(TwoPartLru::new));
        definitions.put("pdr", Definition.dynamic(PopularityDriven::new));
        definitions.put("s3-fifo", Definition.dynamic(S3Fifo::new));
        for (StaticRule rule : StaticRule.values()) {
            definitions.put(
                    rule.toString(),
                    new Definition(options -> new StaticPolicy(rule, options), rule, rule == StaticRule.OPTIMAL));
        }
        definitions.put("infinite", new Definition(InfinitePolicy::new, null, true));
        return definitions;
    }

    private static void addPrefixPolicy(
            Map<String, Definition> definitions, String name, Rule usual, VictimSearch search) {
        definitions.put(name, byRule(Level.PREFIX, usual, search));
        for (Rule rule : Rule.values()) {
            if (rule.isCostAware()) {
                definitions.put(name + ":" + rule, byRule(Level.PREFIX, rule, search));
            }
        }
    }

    private static Definition byRule(Level level, Rule rule, VictimSearch search) {
        return Definition.dynamic(options -> new RulePolicy(level, rule, search, options));
    }

    private static IllegalArgumentException unknown(String name, String advice) {
        return new IllegalArgumentException("unknown policy '" + name.replaceAll("\\R|\\p{Cc}", " ") + "': " + advice);
    }
}
