package io.longpole.cli;

import io.longpole.core.policy.Capacity;
import io.longpole.core.policy.PolicyOptions;
import io.longpole.input.BadInputException;
import io.longpole.input.text.PopularList;
import io.longpole.simulator.sweep.Scenario.Ranking;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The parameters of particular policies. */
final class TuningFlags {
    @Option(
            names = "--k",
            paramLabel = "X",
            description = "The power of frequency in lfcu, gdsf, gpacs and static-fc (2.5).")
    private @Nullable Double k;

    @Option(names = "--static-share", paramLabel = "SHARE", description = "The static part of an sdc hybrid (0.5).")
    private @Nullable Double staticShare;

    @Option(
            names = "--promotion-threshold",
            paramLabel = "COST",
            description = "The miss cost above which 2p-lru promotes.")
    private @Nullable Double promotionThreshold;

    @Option(
            names = "--popular",
            paramLabel = "FILE[,FILE]",
            description = "One source's lists of popular queries for pdr, oldest first; repeat it for each source.")
    private List<String> popular = List.of();

    @Option(names = "--list-length", paramLabel = "N", description = "How many ranks of a list pdr counts (200).")
    private @Nullable Integer listLength;

    @Option(names = "--list-history", paramLabel = "N", description = "How many lists of a source pdr counts (7).")
    private @Nullable Integer listHistory;

    @Option(
            names = "--unpopular-share",
            paramLabel = "SHARE",
            description = "What pdr keeps for unlisted queries (0.05).")
    private @Nullable Double unpopularShare;

    /** Tries the values at once, so that a bad one shows before the log is read. */
    UnaryOperator<PolicyOptions> tuning(long seed) {
        var unused = tune(PolicyOptions.of(Capacity.entries(0), 1));
        return options -> tune(options).withSeed(seed);
    }

    List<Ranking> popularLists() {
        return popular.stream()
                .flatMap(source -> Stream.of(source.split(",", -1))
                        .map(file -> new Ranking(source, PopularList.read(Path.of(file)))))
                .toList();
    }

    private PolicyOptions tune(PolicyOptions defaults) {
        PolicyOptions options = set(defaults, "--k", k, PolicyOptions::withK);
        options = set(options, "--static-share", staticShare, PolicyOptions::withStaticShare);
        options = set(options, "--promotion-threshold", promotionThreshold, PolicyOptions::withPromotionThreshold);
        options = set(options, "--list-length", listLength, PolicyOptions::withListLength);
        options = set(options, "--list-history", listHistory, PolicyOptions::withListHistory);
        return set(options, "--unpopular-share", unpopularShare, PolicyOptions::withUnpopularShare);
    }

    private static <T> PolicyOptions set(
            PolicyOptions options, String flag, @Nullable T value, BiFunction<PolicyOptions, T, PolicyOptions> setter) {
        try {
            return value == null ? options : setter.apply(options, value);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(flag + ": " + e.getMessage(), e);
        }
    }
}
