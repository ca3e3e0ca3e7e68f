package io.longpole.cli;

import io.longpole.cli.output.Progress;
import io.longpole.core.latency.LatencyProfile.Draw;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.CostSettings;
import io.longpole.input.settings.CostSettings.Kind;
import io.longpole.simulator.cost.CostSource;
import io.longpole.simulator.cost.Draws;
import io.longpole.simulator.cost.InitFile;
import io.longpole.simulator.cost.Profile;
import io.longpole.simulator.log.QueryLog;
import io.longpole.simulator.sweep.CacheSize;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a simulation's costs come from, and which of them count. */
final class CostFlags {
    private static final String USUAL_PROFILE = "mixed-10";
    private static final int USUAL_ENTRY_BYTES = 4 << 10;
    private static final int MAX_ENTRY_BYTES = 64 << 20;

    /** The costs for a log, where they came from in words, and the init file if that was it. */
    record SelectedCosts(CostSource source, String origin, Optional<InitFile> init) {}

    @Option(
            names = "--profile",
            paramLabel = "NAME|FILE",
            description = "Latencies: mixed-10, mixed-50, a table of samples, or settings (.yaml) with mock resources.")
    private @Nullable String profileName;

    @Option(names = "--init", paramLabel = "FILE", description = "Size, warm-up and costs in the thesis's format.")
    private @Nullable Path initFile;

    @Option(
            names = "--draw",
            paramLabel = "per-query|per-call",
            description = "Whether a profile's latency is stable for a query, or fresh at each call.")
    private @Nullable String draw;

    @Option(
            names = "--entry-size",
            paramLabel = "BYTES",
            description = "The mean size of an entry, if not recorded (4KB).")
    private @Nullable CacheSize entrySize;

    @Option(
            names = "--fee",
            split = ",",
            paramLabel = "[NAME=]X",
            description = "The fee of a call, to all resources or one.")
    private List<String> fees = List.of();

    @Option(
            names = "--cost",
            paramLabel = "KIND",
            description = "What to save: time (the default), money, blend or priced.")
    private @Nullable Kind kind;

    @Option(
            names = "--money-per-second",
            paramLabel = "X",
            description = "For blend: what a second of waiting is worth.")
    private @Nullable Double moneyPerSecond;

    @Option(names = "--prices", paramLabel = "FILE", description = "For priced: a table of hourly prices.")
    private @Nullable Path prices;

    @Option(
            names = "--quorum",
            paramLabel = "N",
            description = "End each wait with its Nth answer, hits included (all).")
    private @Nullable Integer quorum;

    CostSettings settings() {
        Kind chosen =
                kind != null ? kind : prices != null ? Kind.PRICED : moneyPerSecond != null ? Kind.BLEND : Kind.TIME;
        if ((chosen == Kind.BLEND) != (moneyPerSecond != null)) {
            throw new BadInputException("--cost blend and --money-per-second go together");
        }
        if ((chosen == Kind.PRICED) != (prices != null)) {
            throw new BadInputException("--cost priced and --prices go together");
        }
        double rate = moneyPerSecond == null ? 0 : Flags.within("--money-per-second", moneyPerSecond, 0, 1e9);
        return new CostSettings(chosen, rate, Optional.ofNullable(prices));
    }

    /** Reads the profile, if there is one. It comes before the log, so that a slip shows before a long wait. */
    Optional<Profile> profile() {
        if (profileName != null && initFile != null) {
            throw new BadInputException("--profile and --init both give the costs; pass only one");
        }
        if (draw != null && (profileName == null || !draw.matches("per-query|per-call"))) {
            throw new BadInputException("--draw takes per-query or per-call, and needs --profile");
        }
        return Optional.ofNullable(profileName)
                .map(name -> Profile.load(name, System.getenv()))
                .map(loaded ->
                        draw == null ? loaded : loaded.drawn(draw.equals("per-call") ? Draw.PER_CALL : Draw.PER_QUERY));
    }

    SelectedCosts choose(
            Optional<Profile> profile, QueryLog log, @Nullable Charset encoding, long seed, Progress progress) {
        var draws = new Draws(seed, entryBytes());
        if (profile.isPresent()) {
            String origin = "drawn from the profile " + profileName + ", seed " + seed;
            return new SelectedCosts(charged(profile.get().costsOf(log, draws)), origin, Optional.empty());
        }
        if (initFile != null) {
            InitFile init = InitFile.read(initFile, encoding, log, draws);
            return new SelectedCosts(charged(init.costs()), "from " + initFile, Optional.of(init));
        }
        if (log.resources().isEmpty()) {
            progress.warn(
                    "%s holds no latencies, so those of ten typical resources are used; --profile FILE gives your own",
                    log.provenance().name());
            return new SelectedCosts(
                    charged(Profile.builtIn(USUAL_PROFILE).orElseThrow().costsOf(log, draws)),
                    "drawn from the profile " + USUAL_PROFILE + ", since the log has none",
                    Optional.empty());
        }
        if (entrySize != null) {
            throw new BadInputException(
                    "--entry-size has no use, since " + log.provenance().name() + " records sizes");
        }
        return new SelectedCosts(charged(CostSource.recordedIn(log)), "recorded by the broker", Optional.empty());
    }

    private int entryBytes() {
        if (entrySize != null && (entrySize.unit() != CacheSize.Unit.BYTES || entrySize.amount() > MAX_ENTRY_BYTES)) {
            throw new BadInputException("--entry-size must be in bytes, from 1B to 64MB");
        }
        return entrySize == null ? USUAL_ENTRY_BYTES : (int) entrySize.amount();
    }

    private CostSource charged(CostSource source) {
        Map<String, Double> byResource = new LinkedHashMap<>();
        for (String fee : fees) {
            int equals = fee.lastIndexOf('=');
            String amount = fee.substring(equals + 1);
            // A second bare amount is most likely the rest of a decimal comma.
            if (!amount.matches("\\d{0,9}\\.?\\d{1,12}([eE]-\\d\\d?)?") || (equals < 0 && !byResource.isEmpty())) {
                throw new BadInputException(
                        "--fee takes an amount for all resources, then any exceptions, as in 0.001,docs=0.005");
            }
            List<String> names = equals < 0 ? source.resources() : List.of(fee.substring(0, equals));
            names.forEach(name -> byResource.put(name, Double.valueOf(amount)));
        }
        CostSource charged = source.withFees(byResource);
        return quorum == null
                ? charged
                : charged.withQuorum(
                        Flags.within("--quorum", quorum, 1, source.resources().size()));
    }
}
