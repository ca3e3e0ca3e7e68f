package io.longpole.engine.upstream;

import io.longpole.input.settings.Placeholder;
import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.ResourceSettings;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * All that a resource can be told about a search.
 *
 * @param language empty for any
 * @param safeSearch 0, 1 or 2; empty if the client named none, so that the resource's own setting holds
 * @param timeRange day, week, month, year or {@link #HOUR}; empty for any
 * @param headers those of the client's that some resource forwards, by their names in lower case; they may be secrets
 */
public record UpstreamQuery(
        String query,
        int page,
        String language,
        String safeSearch,
        String timeRange,
        Filters filters,
        Map<String, String> headers) {
    /** A time range that only some fronts have. Resources are sent a day for it. */
    public static final String HOUR = "hour";

    private static final Set<String> USUAL_CATEGORIES = Set.of("general");

    /** The first page of a query, with no filter. */
    public static UpstreamQuery plain(String query) {
        return new UpstreamQuery(query, 1, "", "", "", Filters.NONE, Map.of());
    }

    public UpstreamQuery atPage(int other) {
        return new UpstreamQuery(query, other, language, safeSearch, timeRange, filters, headers);
    }

    /** Empty where the client set nothing. A list has commas between its values. */
    public String valueOf(Parameter parameter) {
        return switch (parameter) {
            case QUERY -> query;
            case PAGE -> Integer.toString(page);
            case LANGUAGE -> language;
            case SAFESEARCH -> safeSearch;
            case TIME_RANGE -> timeRange.equals(HOUR) ? "day" : timeRange;
            case INCLUDE_DOMAINS -> String.join(",", filters.domains().included());
            case EXCLUDE_DOMAINS -> String.join(",", filters.domains().excluded());
            case AFTER -> filters.after().map(LocalDate::toString).orElse("");
            case BEFORE -> filters.before().map(LocalDate::toString).orElse("");
            case COUNTRY -> filters.country();
            case CATEGORIES ->
                filters.categories().isEmpty() || filters.categories().equals(USUAL_CATEGORIES)
                        ? ""
                        : String.join(",", new TreeSet<>(filters.categories()));
        };
    }

    /** The earliest moment of its time range. */
    public Optional<Instant> rangeStart(Instant now) {
        OffsetDateTime end = now.atOffset(ZoneOffset.UTC);
        return Optional.ofNullable(
                        switch (timeRange) {
                            case HOUR -> end.minusHours(1);
                            case "day" -> end.minusDays(1);
                            case "week" -> end.minusWeeks(1);
                            case "month" -> end.minusMonths(1);
                            case "year" -> end.minusYears(1);
                            default -> null;
                        })
                .map(OffsetDateTime::toInstant);
    }

    /**
     * The filters as one resource is sent them. It is sent a time range or dates, never both, and the range as its first day if
     * it takes only dates.
     */
    public UpstreamQuery sentTo(ResourceSettings resource, Instant now) {
        if (timeRange.isEmpty() && filters.equals(Filters.NONE)) {
            return this;
        }
        ResourceApi api = resource.api();
        boolean asDates = api.takes(Parameter.AFTER)
                && (filters.hasDates() || timeRange.equals(HOUR) || !api.takes(Parameter.TIME_RANGE));
        Optional<LocalDate> after = Stream.concat(
                        filters.after().stream(),
                        rangeStart(now)
                                .filter(start -> asDates)
                                .map(start -> LocalDate.ofInstant(start, ZoneOffset.UTC))
                                .stream())
                .max(Comparator.naturalOrder())
                .map(first -> filters.before().filter(first::isAfter).orElse(first));
        var declared = new HashMap<>(filters.declared());
        declared.keySet().retainAll(api.filters());
        var own = new Filters(
                filters.domains().asHosts(api.request().maxDomains()),
                after,
                filters.before(),
                filters.country(),
                resource.categories().stream()
                        .filter(filters.categories()::contains)
                        .collect(Collectors.toUnmodifiableSet()),
                declared);
        return new UpstreamQuery(
                query, page, language, safeSearch, asDates ? "" : valueOf(Parameter.TIME_RANGE), own, headers);
    }

    /** Why a resource would refuse it, where that is known without a call. */
    public Optional<String> objectionOf(ResourceSettings resource) {
        RequestForm form = resource.api().request();
        if (query.codePointCount(0, query.length()) > form.maxQueryLength()) {
            return Optional.of("the query is too long: this resource takes " + form.maxQueryLength() + " characters");
        }
        return filters.declared().entrySet().stream()
                .filter(filter -> !form.accepts(filter.getKey(), filter.getValue()))
                .findFirst()
                .map(filter ->
                        "this resource does not take that value of " + Placeholder.FILTER_PREFIX + filter.getKey());
    }

    /** Leaves out the query, the filters and the headers' values, which must reach no log. */
    @Override
    public String toString() {
        return "a query for page " + page + " with the headers " + headers.keySet();
    }
}
