package io.longpole.input.settings;

import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.Policies;
import io.longpole.core.policy.PolicyOptions;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * What policies work with, whichever one is chosen. What is empty is left to the policy's default.
 *
 * @param popularLists for each source, its files, the oldest first
 */
public record PolicySettings(
        CostSettings cost,
        Optional<Double> k,
        Optional<Double> staticShare,
        Optional<Double> promotionThreshold,
        Optional<Integer> listLength,
        Optional<Integer> listHistory,
        Optional<Double> unpopularShare,
        Optional<TrainingSettings> training,
        Map<String, List<Path>> popularLists) {
    static final List<String> KEYS = List.of(
            "cost",
            "k",
            "static-share",
            "promotion-threshold",
            "list-length",
            "list-history",
            "unpopular-share",
            "training",
            "popular-lists");

    static PolicySettings read(Section cache, Path folder) {
        Section lists = cache.section("popular-lists");
        var files = new LinkedHashMap<String, List<Path>>();
        lists.keys().forEach(source -> files.put(source, lists.list(source, folder::resolve)));
        return new PolicySettings(
                CostSettings.read(cache.section("cost"), folder),
                cache.optional("k", Values.number(0, 10)),
                cache.optional("static-share", Values::share),
                cache.optional("promotion-threshold", Values.number(0, 1_000_000_000)),
                cache.optional("list-length", Values.wholeNumber(1, 1_000_000)),
                cache.optional("list-history", Values.wholeNumber(1, 1_000)),
                cache.optional("unpopular-share", Values::share),
                TrainingSettings.read(cache.section("training"), folder),
                Collections.unmodifiableMap(files));
    }

    /**
     * The canonical spelling of a policy that a live cache can run with these settings.
     *
     * @throws IllegalArgumentException if it cannot, saying why
     */
    public String check(String policy) {
        String name = policy.strip().toLowerCase(Locale.ROOT);
        Policies.checkLive(name);
        if (Policies.needsTraining(name) && training.isEmpty()) {
            throw new IllegalArgumentException(name + " needs a log to fill it from, in longpole.cache.training.log");
        }
        return name;
    }

    /** These settings as options. It reads the price table, if there is one, but not the training log. */
    public PolicyOptions options(Capacity capacity, int resources) {
        PolicyOptions options = PolicyOptions.of(capacity, resources).withCosts(cost.model());
        options = k.map(options::withK).orElse(options);
        options = staticShare.map(options::withStaticShare).orElse(options);
        options = promotionThreshold.map(options::withPromotionThreshold).orElse(options);
        options = listLength.map(options::withListLength).orElse(options);
        options = listHistory.map(options::withListHistory).orElse(options);
        return unpopularShare.map(options::withUnpopularShare).orElse(options);
    }
}
