package io.longpole.cli;

import io.longpole.input.settings.CostSettings;
import io.longpole.input.settings.PolicySettings;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

    PolicySettings settings(CostSettings cost) {
        Map<String, List<Path>> lists = new LinkedHashMap<>();
        for (String files : popular) {
            lists.put(
                    "source-" + (lists.size() + 1),
                    Stream.of(files.split(",", -1)).map(Path::of).toList());
        }
        return new PolicySettings(
                cost,
                checked("--k", k, 0, 10),
                checked("--static-share", staticShare, 0, 1),
                checked("--promotion-threshold", promotionThreshold, 0, 1e9),
                checked("--list-length", listLength, 1, 1e6),
                checked("--list-history", listHistory, 1, 1e3),
                checked("--unpopular-share", unpopularShare, 0, 1),
                Optional.empty(),
                lists);
    }

    private static <N extends Number> Optional<N> checked(String flag, @Nullable N value, double min, double max) {
        return Optional.ofNullable(value).map(given -> Flags.within(flag, given, min, max));
    }
}
