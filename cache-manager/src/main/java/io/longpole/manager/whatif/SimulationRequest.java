package io.longpole.manager.whatif;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.Values;
import io.longpole.input.text.Line;
import io.longpole.input.text.TimeColumn.DateOrder;
import io.longpole.service.Form;
import io.longpole.simulator.cost.Profile;
import io.longpole.simulator.log.LogFormat;
import io.longpole.simulator.log.LogOptions;
import io.longpole.simulator.log.Warmup;
import io.longpole.simulator.sweep.CacheSize;
import io.longpole.simulator.sweep.Contenders;
import io.longpole.simulator.sweep.Sweep;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * What an admin wants simulated. The parameters are named after the flags of {@code longpole simulate}, which the log
 * reader's messages name.
 *
 * @param name what messages and the report call the log
 * @param sizes none for a range that suits the log
 */
record SimulationRequest(
        String name,
        List<String> policies,
        List<CacheSize> sizes,
        Optional<String> profile,
        Warmup warmup,
        Optional<Duration> ttl,
        LogOptions reading) {
    /** The profile of the latencies that the cache's own resources have lately had. */
    static final String LIVE = "live";

    private static final int MAX_POLICIES = 10;
    private static final int MAX_SIZES = 10;
    private static final int MAX_VALUE_LENGTH = 500;
    private static final List<String> USUAL_POLICIES = List.of("ql-lru", "gpacs", "adaptive");
    private static final List<String> PARAMETERS = List.of(
            "name",
            "policy",
            "size",
            "profile",
            "warmup",
            "ttl",
            "log-format",
            "encoding",
            "query-field",
            "time-field",
            "date-order");

    /** Throws {@link BadInputException} for all that can be seen to be wrong before the log is read. */
    static SimulationRequest parse(Form form, boolean foldCase) {
        List<String> given = form.names();
        if (!PARAMETERS.containsAll(given) || Set.copyOf(given).size() < given.size()) {
            throw new BadInputException(
                    "a simulation takes only " + String.join(", ", PARAMETERS) + ", each at most once");
        }
        var spec = new SimulationRequest(
                value(form, "name", name -> name.replaceAll("\\p{Cc}", " ")).orElse("the log"),
                value(form, "policy", names -> list(names, MAX_POLICIES, Contenders::canonical))
                        .orElse(USUAL_POLICIES),
                value(form, "size", sizes -> list(sizes, MAX_SIZES, CacheSize::parse))
                        .orElse(List.of()),
                value(form, "profile", SimulationRequest::profile),
                value(form, "warmup", Warmup::parse).orElse(Warmup.requests(0)),
                value(form, "ttl", CacheSettings.TTL),
                new LogOptions(
                        value(form, "log-format", Values.oneOf(LogFormat.class)).orElse(null),
                        value(form, "encoding", SimulationRequest::charset).orElse(null),
                        value(form, "query-field", Function.identity()).orElse(null),
                        value(form, "time-field", Function.identity()).orElse(null),
                        value(form, "date-order", Values.oneOf(DateOrder.class)).orElse(null),
                        foldCase));
        var unused = spec.sweepFor(1);
        return spec;
    }

    /** The runs, with the bound that the report shows. */
    Sweep sweepFor(int distinctQueries) {
        return new Sweep(
                Stream.concat(policies.stream(), Stream.of(Contenders.INFINITE)).toList(),
                sizes.isEmpty() ? CacheSize.usualFor(distinctQueries) : sizes);
    }

    /** An empty value counts as none, since that is what a form sends for a field left alone. */
    private static <T> Optional<T> value(Form form, String name, Function<String, T> parser) {
        Optional<String> text = form.get(name).map(String::strip).filter(value -> !value.isEmpty());
        if (text.filter(value -> value.length() > MAX_VALUE_LENGTH).isPresent()) {
            throw new BadInputException(name + ": longer than the limit of " + MAX_VALUE_LENGTH + " characters");
        }
        try {
            return text.map(parser);
        } catch (IllegalArgumentException | BadInputException e) {
            throw new BadInputException(name + ": " + e.getMessage(), e);
        }
    }

    private static <T> List<T> list(String text, int limit, Function<String, T> parser) {
        List<T> items = Stream.of(text.split(",", -1))
                .filter(item -> !item.isBlank())
                .map(parser)
                .distinct()
                .toList();
        if (items.isEmpty() || items.size() > limit) {
            throw new BadInputException("takes from 1 to " + limit + " values, with commas between");
        }
        return items;
    }

    /** Unlike the flag, it takes no path: an upload reads no file of the manager's. */
    private static String profile(String name) {
        if (!name.equals(LIVE) && Profile.builtIn(name).isEmpty()) {
            throw new BadInputException("expected live, mixed-10 or mixed-50, not " + Line.quote(name));
        }
        return name;
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw new BadInputException(Line.quote(name) + " is not an encoding such as windows-1252", e);
        }
    }
}
