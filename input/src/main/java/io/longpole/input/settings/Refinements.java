package io.longpole.input.settings;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A type's {@code refinements}: a list of further defaults that leave stored entries valid, and so are no part of their
 * fingerprint. Besides a type's usual keys, each may have these:
 *
 * <ul>
 *   <li>{@code unless-set} lists the starts of settings' names. If the user has set one, it does not apply.
 *   <li>{@code if-set} names one of the {@link #SWITCHES}, without which it does not apply.
 *   <li>{@code copy-params} sends a parameter, with the user's value for it, under a second name too.
 * </ul>
 */
final class Refinements {
    /** The settings that turn a refinement on. They do belong to the fingerprint. */
    static final List<String> SWITCHES = List.of(ReplyDetails.SNIPPET, DateField.KEY, "page-text");

    private final Section refined;

    Refinements(Section type, Section written) {
        List<String> set = settingsIn(written, type);
        Set<String> switches = switchesIn(written).keySet();
        Section all = type.items("refinements");
        Section merged = type;
        var offered = new HashSet<String>();
        for (String index : all.keys()) {
            Section refinement = all.section(index);
            List<String> needed = refinement.list("if-set", Function.identity());
            offered.addAll(needed);
            if (switches.containsAll(needed)
                    && refinement.list("unless-set", Function.identity()).stream()
                            .noneMatch(start -> set.stream().anyMatch(name -> name.startsWith(start)))) {
                merged = refinement.over(merged);
            }
        }
        if (switches.contains("page-text") && !offered.contains("page-text")) {
            throw written.fault("page-text", "is for the providers that give it; for this type, map fields.text");
        }
        this.refined = merged;
    }

    /** Those that are on, with their values. */
    static Map<String, String> switchesIn(Section written) {
        var on = new TreeMap<String, String>();
        for (String field : List.of(ReplyDetails.SNIPPET, DateField.KEY)) {
            written.optional(field, Projection::checkName).ifPresent(name -> on.put(field, name));
        }
        if (written.optional("page-text", Values::flag).orElse(false)) {
            on.put("page-text", "true");
        }
        return Collections.unmodifiableMap(on);
    }

    /** The type's defaults, refined. */
    Section defaults() {
        return refined;
    }

    RequestForm withCopiedParams(RequestForm request) {
        Section copies = refined.section("copy-params");
        RequestForm all = request;
        for (String name : copies.keys()) {
            String copy = copies.required(name, Function.identity());
            List<Template> values = request.params().get(name);
            if (values != null && !request.params().containsKey(copy)) {
                all = all.withParam(copy, values);
            }
        }
        return all;
    }

    /** Those of {@code path}, {@code results}, {@code params.NAME} and {@code url.NAME} that the file or the environment sets. */
    private static List<String> settingsIn(Section written, Section type) {
        Section params = written.section("params");
        Stream<String> paramNames = Stream.concat(
                params.keys().stream(), type.section("params").keys().stream().filter(params::isSet));
        return Stream.of(
                        Stream.of("path", "results").filter(written::isSet),
                        paramNames.map(name -> "params." + name),
                        Address.read(written.over(type)).params().stream().map(name -> "url." + name))
                .flatMap(Function.identity())
                .toList();
    }
}
