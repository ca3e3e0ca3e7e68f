package io.longpole.core.policy;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What each policy name stands for. */
final class Catalogue {
    /** The names that a live cache accepts, for messages. */
    static final String LIVE =
            "adaptive, gpacs, gpacs-e1, gpacs-e2 or el-optimal (each optionally with :lcu, :lfcu, :gds or :gdsf),"
                    + " ql-RULE, rl-RULE or el-RULE (lru, lfu, lcu, lfcu, gds, gdsf), 2p-lru, pdr, s3-fifo, static-freq,"
                    + " static-freq-cost, static-stability, static-fc or sdc:STATIC+DYNAMIC";

    private static final String HYBRID = "sdc:";
    private static final Map<String, Recipe> RECIPES = recipes();

    /** How to build a policy, and the rule of its static part if it has one. */
    record Recipe(
            Function<PolicyOptions, Policy> factory,
            @Nullable StaticRule staticRule,
            boolean isBound) {
        static Recipe dynamic(Function<PolicyOptions, Policy> factory) {
            return new Recipe(factory, null, false);
        }
    }

    private Catalogue() {}

    static List<String> names() {
        return List.copyOf(RECIPES.keySet());
    }

    static Recipe find(String name) {
        Recipe recipe = name.startsWith(HYBRID) ? hybrid(name) : RECIPES.get(name);
        if (recipe == null) {
            throw unknown(name, "use " + LIVE + "; the simulator also takes infinite and static-optimal");
        }
        return recipe;
    }

    private static Recipe hybrid(String name) {
        String[] parts = name.substring(HYBRID.length()).split("\\+", -1);
        Recipe fixed = RECIPES.get(parts[0]);
        Recipe dynamic = parts.length == 2 ? RECIPES.get(parts[1]) : null;
        StaticRule rule = fixed == null ? null : fixed.staticRule();
        if (rule == null || dynamic == null || dynamic.staticRule() != null || dynamic.isBound()) {
            throw unknown(name, "a hybrid is a static policy and then a dynamic one, as in sdc:static-fc+ql-gdsf");
        }
        return new Recipe(options -> hybrid(rule, dynamic, options), rule, rule == StaticRule.OPTIMAL);
    }

    private static Policy hybrid(StaticRule rule, Recipe dynamic, PolicyOptions options) {
        Capacity fixed = options.capacity().times(options.staticShare());
        return new HybridPolicy(
                new StaticPolicy(rule, options.withCapacity(fixed)),
                dynamic.factory().apply(options.withCapacity(options.capacity().minus(fixed))));
    }

    private static Map<String, Recipe> recipes() {
        var recipes = new LinkedHashMap<String, Recipe>();
        recipes.put("adaptive", Recipe.dynamic(AdaptivePolicy::new));
        addPrefixPolicy(recipes, "gpacs", Rule.GDSF, VictimSearch.LOWEST);
        addPrefixPolicy(recipes, "gpacs-e1", Rule.GDSF, new FittingSearch());
        addPrefixPolicy(recipes, "gpacs-e2", Rule.GDSF, VictimSearch.LOWEST);
        addPrefixPolicy(recipes, "el-optimal", Rule.LCU, new OptimalSearch());
        for (Rule rule : Rule.values()) {
            recipes.put("ql-" + rule, byRule(Level.QUERY, rule, VictimSearch.LOWEST));
            recipes.put("rl-" + rule, Recipe.dynamic(options -> new PartitionedPolicy(rule, options)));
            recipes.put("el-" + rule, byRule(Level.ENTRY, rule, VictimSearch.LOWEST));
        }
        recipes.put("2p-lru", Recipe.dynamic(TwoPartLru::new));
        recipes.put("pdr", Recipe.dynamic(PopularityDriven::new));
        recipes.put("s3-fifo", Recipe.dynamic(S3Fifo::new));
        for (StaticRule rule : StaticRule.values()) {
            recipes.put(
                    rule.toString(),
                    new Recipe(options -> new StaticPolicy(rule, options), rule, rule == StaticRule.OPTIMAL));
        }
        recipes.put("infinite", new Recipe(InfinitePolicy::new, null, true));
        return recipes;
    }

    private static void addPrefixPolicy(Map<String, Recipe> recipes, String name, Rule usual, VictimSearch search) {
        recipes.put(name, byRule(Level.PREFIX, usual, search));
        for (Rule rule : Rule.values()) {
            if (rule.isCostAware()) {
                recipes.put(name + ":" + rule, byRule(Level.PREFIX, rule, search));
            }
        }
    }

    private static Recipe byRule(Level level, Rule rule, VictimSearch search) {
        return Recipe.dynamic(options -> new RulePolicy(level, rule, search, options));
    }

    private static IllegalArgumentException unknown(String name, String advice) {
        return new IllegalArgumentException("unknown policy '" + name.replaceAll("\\R|\\p{Cc}", " ") + "': " + advice);
    }
}
