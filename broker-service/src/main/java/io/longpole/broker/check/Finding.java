package io.longpole.broker.check;

import com.fasterxml.jackson.databind.node.MissingNode;
import io.longpole.broker.connector.Probe;
import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.ResourceApi.Field;
import io.longpole.input.settings.ResourceSettings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * What the check found out about one resource.
 *
 * @param first the first result's fields that have a value, by their names in the settings
 * @param emptyFields those that are mapped, and came out empty in every result
 * @param warnings what is likely wrong with an answer, though it is no failure
 */
record Finding(
        String name,
        Status status,
        int results,
        Duration took,
        Optional<String> reason,
        Map<String, String> first,
        List<String> emptyFields,
        List<String> warnings,
        List<String> hints) {
    enum Status {
        OK,
        FAILED,
        SKIPPED;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    static Finding skipped(ResourceSettings mock) {
        return new Finding(
                mock.name(),
                Status.SKIPPED,
                0,
                Duration.ZERO,
                Optional.of("a mock resource answers only while the mock service runs"),
                Map.of(),
                List.of(),
                List.of(),
                List.of());
    }

    static Finding of(ResourceSettings resource, Probe probe, Duration took) {
        List<Result> results = probe.results();
        var first = new LinkedHashMap<String, String>();
        var emptyFields = new ArrayList<String>();
        var warnings = new ArrayList<>(
                MarkupWarnings.of(results, resource.api().reply().html()));
        var hints = new ArrayList<>(probe.hints());
        if (!results.isEmpty()) {
            var mapped = new LinkedHashMap<String, Function<Result, String>>();
            resource.api().reply().fields().keySet().stream()
                    // A type maps details that few searches have.
                    .filter(field -> !field.isDetail()
                            || field == Field.TEXT
                            || !valueOf(field, results.get(0)).isEmpty())
                    .forEach(field -> mapped.put(field.key(), result -> valueOf(field, result)));
            resource.api()
                    .reply()
                    .details()
                    .extra()
                    .keySet()
                    .forEach(name -> mapped.put(
                            "extra." + name,
                            result -> result.details()
                                    .extra()
                                    .getOrDefault(name, MissingNode.getInstance())
                                    .asText()));
            mapped.forEach((name, value) -> {
                if (!value.apply(results.get(0)).isEmpty()) {
                    first.put(name, value.apply(results.get(0)));
                } else if (results.stream().map(value).allMatch(String::isEmpty)) {
                    emptyFields.add(name);
                }
            });
        } else if (probe.failure().isEmpty()) {
            warnings.add("It found nothing, so the fields were not tried. Give --query a word that it has."
                    + " If this is one, check the url and which fields it searches");
        }
        if (probe.failure().isEmpty() && took.compareTo(resource.waitLimit()) > 0) {
            hints.add("That is longer than its wait of " + resource.waitLimit().toMillis()
                    + " ms, though a first call is the slowest");
        }
        if (!resource.isStored()) {
            hints.add(
                    "Its answers are not cached, since store is false. That is the default where a provider's terms are"
                            + " reported to forbid storing them; if your plan allows it, set store: true");
        }
        Status status = probe.failure().isPresent() ? Status.FAILED : Status.OK;
        return new Finding(
                resource.name(), status, results.size(), took, probe.failure(), first, emptyFields, warnings, hints);
    }

    private static String valueOf(Field field, Result result) {
        return switch (field) {
            case URL -> result.url();
            case TITLE -> result.title();
            case CONTENT -> result.content();
            case THUMBNAIL -> result.thumbnail();
            case PUBLISHED -> result.published();
            default -> result.details().text(field);
        };
    }
}
