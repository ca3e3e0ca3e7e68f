package io.longpole.engine.upstream;

import static java.util.stream.Collectors.joining;

import io.longpole.input.BadInputException;
import io.longpole.input.settings.Placeholder;
import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceSettings;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * What a search is limited to, besides its time range.
 *
 * @param after the first day, which is included, as the last is
 * @param country an ISO 3166 code in upper case, or empty
 * @param categories those that the client named
 * @param declared the values of the filters that resources declare, by their names without {@code filter.}
 */
public record Filters(
        Domains domains,
        Optional<LocalDate> after,
        Optional<LocalDate> before,
        String country,
        Set<String> categories,
        Map<String, String> declared) {
    public static final Filters NONE =
            new Filters(Domains.ANY, Optional.empty(), Optional.empty(), "", Set.of(), Map.of());

    private static final int MAX_VALUE_LENGTH = 256;
    private static final Pattern DAY = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");
    private static final Set<String> COUNTRIES = Set.of(Locale.getISOCountries());

    public Filters {
        if (after.isPresent() && before.isPresent() && after.get().isAfter(before.get())) {
            throw new BadInputException("the first day of the date filter is later than its last");
        }
    }

    public boolean hasDates() {
        return after.isPresent() || before.isPresent();
    }

    public static LocalDate parseDay(String parameter, String text) {
        try {
            return LocalDate.parse(DAY.matcher(text).matches() ? text : "");
        } catch (DateTimeException e) {
            throw new BadInputException(parameter + " must be a date such as 2024-03-01", e);
        }
    }

    public static String parseCountry(String text) {
        String code = text.length() == 2 ? text.toUpperCase(Locale.ROOT).replace("UK", "GB") : "";
        if (!COUNTRIES.contains(code)) {
            throw new BadInputException("country must be a two-letter code of ISO 3166, such as DE");
        }
        return code;
    }

    /** Refuses a filter that none of the resources declares, or a value that none of them takes. */
    public static void checkDeclared(String name, String value, List<ResourceSettings> resources) {
        List<RequestForm> forms = resources.stream()
                .map(ResourceSettings::api)
                .filter(api -> api.filters().contains(name))
                .map(ResourceApi::request)
                .toList();
        if (forms.isEmpty()) {
            List<String> known = namesIn(resources);
            throw new BadInputException("no resource has the filter" + (name.matches("[\\w.-]{1,64}") ? " " + name : "")
                    + (known.isEmpty() ? ", nor any other" : "; there are " + String.join(", ", known)));
        }
        String parameter = Placeholder.FILTER_PREFIX + name;
        if (value.length() > MAX_VALUE_LENGTH || value.chars().anyMatch(Character::isISOControl)) {
            throw new BadInputException(
                    parameter + " takes up to " + MAX_VALUE_LENGTH + " characters, and no control characters");
        }
        if (!value.isEmpty() && forms.stream().noneMatch(form -> form.accepts(name, value))) {
            throw new BadInputException(parameter + " must be one of "
                    + forms.stream()
                            .flatMap(form -> form.values().getOrDefault(parameter, Map.of()).keySet().stream())
                            .distinct()
                            .collect(joining(", ")));
        }
    }

    /** The names of the filters that the resources declare, sorted. */
    public static List<String> namesIn(List<ResourceSettings> resources) {
        return resources.stream()
                .flatMap(resource -> resource.api().filters().stream())
                .distinct()
                .sorted()
                .toList();
    }
}
