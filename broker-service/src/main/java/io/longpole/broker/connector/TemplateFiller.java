package io.longpole.broker.connector;

import io.longpole.engine.upstream.CallException;
import io.longpole.input.settings.Clauses;
import io.longpole.input.settings.FilterSyntax;
import io.longpole.input.settings.Placeholder;
import io.longpole.input.settings.Template;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Fills the template of a parameter, a header or a string in the body. */
final class TemplateFiller {
    private TemplateFiller() {}

    /**
     * Leaves out each of its {@link Clauses} that has an empty placeholder, since most services refuse a filter without a
     * value. Empty if none is left.
     */
    static Optional<String> fill(Template template, PlaceholderValues values, Optional<FilterSyntax> syntax) {
        if (isComplete(template, values::of)) {
            return Optional.of(filled(template, values::of, syntax));
        }
        Clauses clauses = Clauses.of(template, syntax);
        var kept = new StringJoiner(clauses.separator());
        for (Template clause : clauses.parts()) {
            UnaryOperator<String> valueOf = namesBothDays(clause) ? values::ofClosedRange : values::of;
            if (isComplete(clause, valueOf)) {
                kept.add(filled(clause, valueOf, syntax));
            } else {
                refuseToLoseAFilterOf(clause, values);
            }
        }
        return Optional.of(kept.toString()).filter(text -> !text.isEmpty());
    }

    static boolean holdsQuery(Template template) {
        return Placeholder.in(Stream.of(template)).anyMatch(Placeholder::isQuery);
    }

    /** No query is dropped for want of a safe-search level. */
    private static boolean isComplete(Template template, UnaryOperator<String> valueOf) {
        return template.placeholders().stream()
                .filter(key -> !(key.equals(Placeholder.SAFESEARCH.key()) && holdsQuery(template)))
                .noneMatch(key -> valueOf.apply(key).isEmpty());
    }

    private static boolean namesBothDays(Template template) {
        return Placeholder.in(Stream.of(template)).toList().containsAll(List.of(Placeholder.AFTER, Placeholder.BEFORE));
    }

    private static void refuseToLoseAFilterOf(Template clause, PlaceholderValues values) {
        Map<Boolean, List<String>> byEmptiness = clause.placeholders().stream()
                .collect(Collectors.partitioningBy(key -> values.of(key).isEmpty()));
        for (String given : byEmptiness.getOrDefault(false, List.of())) {
            if (Placeholder.named(given) == Placeholder.FILTER) {
                throw new CallException(
                        given + " needs " + String.join(" and ", byEmptiness.getOrDefault(true, List.of())));
            }
        }
    }

    private static String filled(Template template, UnaryOperator<String> valueOf, Optional<FilterSyntax> syntax) {
        return template.fill((key, before) -> {
            String value = valueOf.apply(key);
            try {
                return syntax.isPresent() && Placeholder.named(key) == Placeholder.FILTER
                        ? syntax.get().literal(value, before)
                        : value;
            } catch (IllegalArgumentException e) {
                throw new CallException(key + ": " + e.getMessage());
            }
        });
    }
}
