package io.longpole.simulator.log;

import io.longpole.input.text.Line;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Notes what differs between a log's requests and is no part of their queries, since it may make false repeats. */
final class IgnoredParameters {
    private static final int MOST_NAMED = 12;
    /** These say where a visitor came from, name a reply's format or defeat a cache. They do not change the results. */
    private static final Pattern HARMLESS =
            Pattern.compile("utm_.*|\\w*clid|_|_ga|_gl|callback|submit|wt|indent|version|NOW|rid|json\\.wrf");

    private final Map<String, List<String>> first = new HashMap<>();
    private final Set<String> differing = new LinkedHashSet<>();
    private boolean hasSeenOne;

    void note(Map<String, List<String>> values) {
        if (!hasSeenOne) {
            hasSeenOne = true;
            first.putAll(values);
        }
        Stream.concat(values.keySet().stream(), first.keySet().stream())
                .filter(name -> !differing.contains(name) && !Objects.equals(values.get(name), first.get(name)))
                .filter(name ->
                        differing.size() < MOST_NAMED && !HARMLESS.matcher(name).matches())
                .forEach(differing::add);
    }

    void warn(LogBuilder log) {
        if (!differing.isEmpty()) {
            log.warn("requests that differ only in "
                    + differing.stream().map(Line::quote).collect(Collectors.joining(", "))
                    + " count as repeats, which may overstate the saving");
        }
    }
}
