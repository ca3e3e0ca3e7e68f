package io.longpole.engine.merge;

import io.longpole.engine.upstream.Filters;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.ResourceSettings;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * Enforces a search's domains, dates and time range, since not every resource takes them and some that do
 * leak. A result with no date, or one too vague to tell, fails a filter by dates. It passes a time range only if a resource
 * that was told of the range found it.
 */
public final class ResultFilter {
    private final Filters filters;
    private final Optional<Instant> rangeStart;
    private final String timeRange;

    /**
     * The results that pass.
     *
     * @param undated how many of each resource's were left out for want of a date
     */
    public record Filtered(List<MergedResult> results, Map<String, Integer> undated) {}

    /** From the best to the worst. */
    private enum Fit {
        INSIDE,
        UNKNOWN,
        OUTSIDE
    }

    public ResultFilter(UpstreamQuery query, Instant now) {
        this.filters = query.filters();
        this.rangeStart = query.rangeStart(now);
        this.timeRange = query.timeRange();
    }

    /** Domains apply before the merge, so that of a paper's links on several hosts, one that passes is shown. */
    public List<PackedResult> withinDomains(List<PackedResult> results) {
        return filters.domains().isAny()
                ? results
                : results.stream().filter(this::isWithinDomains).toList();
    }

    private boolean isWithinDomains(PackedResult result) {
        UrlParts link = UrlParts.of(result.url().toString());
        return filters.domains().allow(link.authority(), link.path());
    }

    /** Dates apply after it, since only one of the duplicates may have one. */
    public Filtered withinDates(List<MergedResult> results, List<Ranking.Source> sources) {
        if (!filters.hasDates() && rangeStart.isEmpty()) {
            return new Filtered(results, Map.of());
        }
        List<String> toldOfRange = sources.stream()
                .map(Ranking.Source::resource)
                .filter(resource -> resource.api().limitsAgeTo(timeRange))
                .map(ResourceSettings::name)
                .toList();
        var passed = new ArrayList<MergedResult>();
        var undated = new HashMap<String, Integer>();
        for (MergedResult result : results) {
            switch (fitOf(result, toldOfRange)) {
                case INSIDE -> passed.add(result);
                case UNKNOWN -> result.resources().forEach(resource -> undated.merge(resource, 1, Integer::sum));
                case OUTSIDE -> {}
            }
        }
        return new Filtered(Collections.unmodifiableList(passed), undated);
    }

    private Fit fitOf(MergedResult result, List<String> toldOfRange) {
        Optional<Published> published = Published.of(result.packed().published().toString());
        Fit inDates = filters.hasDates() ? published.map(this::fitInDates).orElse(Fit.UNKNOWN) : Fit.INSIDE;
        Fit inRange = rangeStart
                .map(start -> published.map(known -> fitSince(start, known)).orElse(Fit.UNKNOWN))
                .filter(fit -> fit != Fit.UNKNOWN || Collections.disjoint(result.resources(), toldOfRange))
                .orElse(Fit.INSIDE);
        return Collections.max(List.of(inDates, inRange));
    }

    private Fit fitInDates(Published published) {
        LocalDate after = filters.after().orElse(LocalDate.MIN);
        LocalDate before = filters.before().orElse(LocalDate.MAX);
        if (published.lastDay.isBefore(after) || published.firstDay.isAfter(before)) {
            return Fit.OUTSIDE;
        }
        return published.firstDay.isBefore(after) || published.lastDay.isAfter(before) ? Fit.UNKNOWN : Fit.INSIDE;
    }

    private static Fit fitSince(Instant start, Published published) {
        if (published.moment.isPresent()) {
            return published.moment.get().isBefore(start) ? Fit.OUTSIDE : Fit.INSIDE;
        }
        LocalDate day = LocalDate.ofInstant(start, ZoneOffset.UTC);
        return published.lastDay.isBefore(day)
                ? Fit.OUTSIDE
                : published.firstDay.isAfter(day) ? Fit.INSIDE : Fit.UNKNOWN;
    }

    /** The days that a date can mean, as it is written: a year, a month or one day. A time without a zone is in UTC. */
    private record Published(LocalDate firstDay, LocalDate lastDay, Optional<Instant> moment) {
        static Optional<Published> of(String iso) {
            try {
                return iso.isEmpty() ? Optional.empty() : Optional.of(parse(iso));
            } catch (DateTimeException e) {
                return Optional.empty();
            }
        }

        private static Published parse(String iso) {
            if (iso.length() <= "2024-03".length()) {
                boolean isYear = iso.length() <= "2024".length();
                YearMonth first = YearMonth.parse(isYear ? iso + "-01" : iso);
                return new Published(
                        first.atDay(1), (isYear ? first.withMonth(12) : first).atEndOfMonth(), Optional.empty());
            }
            if (iso.indexOf('T') < 0) {
                LocalDate day = LocalDate.parse(iso);
                return new Published(day, day, Optional.empty());
            }
            TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parse(iso);
            LocalDateTime local = LocalDateTime.from(time);
            ZoneOffset offset = Objects.requireNonNullElse(time.query(TemporalQueries.offset()), ZoneOffset.UTC);
            return new Published(local.toLocalDate(), local.toLocalDate(), Optional.of(local.toInstant(offset)));
        }
    }
}
