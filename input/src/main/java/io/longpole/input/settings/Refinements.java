package io.longpole.input.settings;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A type's {@code refinements}: further defaults that leave stored entries valid, and so are no part of their fingerprint.
 * Besides a type's usual keys they have two of their own.
 *
 * <ul>
 *   <li>{@code unless-set} lists the starts of settings' names. If the user has set one, no refinement applies.
 *   <li>{@code copy-params} sends a parameter, with the user's value for it, under a second name too.
 * </ul>
 */
final class Refinements {
    private final Section type;
    private final Section refinements;

    Refinements(Section type) {
        this.type = type;
        this.refinements = type.section("refinements");
    }

    /** The type's defaults, refined. */
    Section defaults() {
        return refinements.over(type);
    }

    boolean fit(Section written) {
        List<String> set = settingsIn(written);
        return refinements.list("unless-set", Function.identity()).stream()
                .noneMatch(start -> set.stream().anyMatch(name -> name.startsWith(start)));
    }

    ResourceApi withCopiedParams(ResourceApi api) {
        Section copies = refinements.section("copy-params");
        RequestForm request = api.request();
        for (String name : copies.keys()) {
            Template value = request.params().get(name);
            if (value != null) {
                request = request.withParamIfAbsent(copies.required(name, Function.identity()), value);
            }
        }
        return new ResourceApi(api.url(), request, api.reply(), api.projection(), api.access());
    }

    /** Those of {@code path}, {@code results}, {@code params.NAME} and {@code url.NAME} that the file or the environment sets. */
    private List<String> settingsIn(Section written) {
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
