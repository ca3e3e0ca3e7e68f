package io.longpole.broker.connector;

import static java.util.stream.Collectors.joining;

import io.longpole.engine.upstream.CallException;
import io.longpole.engine.upstream.Domains;
import io.longpole.engine.upstream.Filters;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.DateFormats;
import io.longpole.input.settings.Placeholder;
import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceApi;
import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.Secret;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What each placeholder stands for in one call, before it is escaped for its place. */
record PlaceholderValues(ResourceApi api, UpstreamQuery query) {
    private static final Pattern LUCENE_SYNTAX = Pattern.compile("[-+!(){}\\[\\]^\"~*?:\\\\/&|]|\\b(?:AND|OR|NOT)\\b");
    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}\\p{M}]++(?:[-.'][\\p{L}\\p{N}\\p{M}]++)*+");
    private static final Pattern OPERATOR = Pattern.compile("AND|OR|NOT|ANDNOT|TO");
    private static final LocalDate FIRST_DAY = LocalDate.of(1900, 1, 1);

    /** Empty where the search has none. */
    String of(String key) {
        RequestForm form = api.request();
        Filters filters = query.filters();
        int offset = (query.page() - 1) * form.pageSize();
        Placeholder placeholder = Placeholder.named(key);
        return switch (placeholder) {
            case QUERY -> query.query();
            case LUCENE_QUERY -> LUCENE_SYNTAX.matcher(query.query()).replaceAll("\\\\$0");
            case WORDS -> words(Placeholder.formatOf(key));
            case PAGE -> Integer.toString(query.page());
            case PAGE_INDEX -> Integer.toString(query.page() - 1);
            case OFFSET -> Integer.toString(offset);
            case POSITION -> Integer.toString(offset + 1);
            case SIZE -> Integer.toString(form.pageSize());
            case LANGUAGE ->
                Placeholder.formatOf(key).isEmpty() ? language() : language().replaceFirst("[-_].*", "");
            case LOCALE ->
                form.values().containsKey(Placeholder.LANGUAGE.key())
                        ? language()
                        : Locales.nearestTo(query.language());
            case SAFESEARCH -> translated(key, query.safeSearch());
            case TIME_RANGE -> translated(key, query.timeRange());
            case API_KEY -> api.access().apiKey().map(Secret::reveal).orElse("");
            case FIELDS, INCLUDE_DOMAINS, EXCLUDE_DOMAINS, DOMAINS ->
                String.join(",", listOf(placeholder).orElseThrow());
            case SITES -> sites();
            case AFTER -> filters.after().map(day -> moment(key, day)).orElse("");
            case BEFORE -> filters.before().map(day -> moment(key, day)).orElse("");
            case NEEDS_DATES -> filters.hasDates() ? "true" : "";
            case COUNTRY ->
                translated(
                        placeholder.key(),
                        Placeholder.formatOf(key).isEmpty()
                                ? filters.country()
                                : filters.country().toLowerCase(Locale.ROOT));
            case CATEGORIES -> query.valueOf(Parameter.CATEGORIES);
            case FILTER ->
                translated(key, filters.declared().getOrDefault(key.substring(Placeholder.FILTER_PREFIX.length()), ""));
        };
    }

    /** The same within a template that names both ends of a range of dates, where the end that the client left open is far off. */
    String ofClosedRange(String key) {
        Filters filters = query.filters();
        Placeholder placeholder = Placeholder.named(key);
        if (filters.hasDates() && placeholder == Placeholder.AFTER) {
            return moment(
                    key,
                    filters.after()
                            .or(() -> filters.before().filter(FIRST_DAY::isAfter))
                            .orElse(FIRST_DAY));
        }
        if (filters.hasDates() && placeholder == Placeholder.BEFORE) {
            // A journal dates an issue ahead.
            LocalDate latest = LocalDate.now(ZoneOffset.UTC).plusYears(1);
            return moment(
                    key,
                    filters.before()
                            .or(() -> filters.after().filter(latest::isBefore))
                            .orElse(latest));
        }
        return of(key);
    }

    /** Empty for a placeholder that is no list. */
    Optional<List<String>> listOf(Placeholder placeholder) {
        Domains domains = query.filters().domains();
        return switch (placeholder) {
            case FIELDS -> Optional.of(api.projection());
            case INCLUDE_DOMAINS -> Optional.of(domains.included());
            case EXCLUDE_DOMAINS -> Optional.of(domains.excluded());
            case DOMAINS ->
                Optional.of(
                        domains.included().isEmpty()
                                ? domains.excluded().stream().map("-"::concat).toList()
                                : domains.included());
            default -> Optional.empty();
        };
    }

    /** The resource's own word for a value, if it has a table of them. */
    String translated(String placeholder, String value) {
        Map<String, String> words = api.request().values().get(placeholder);
        return words == null ? value : words.getOrDefault(value.toLowerCase(Locale.ROOT), "");
    }

    private String words(String field) {
        List<String> words = WORD.matcher(query.query())
                .results()
                .map(MatchResult::group)
                .map(word -> OPERATOR.matcher(word).matches() ? word.toLowerCase(Locale.ROOT) : word)
                .toList();
        if (words.isEmpty()) {
            throw new CallException("the query has no word that this resource could search for");
        }
        return field.isEmpty()
                ? String.join(" ", words)
                : words.stream().map(word -> field + ":" + word).collect(joining(" AND "));
    }

    /** A language that is not listed falls back on a shorter tag, as de-CH on de. */
    private String language() {
        Map<String, String> words = api.request().values().get(Placeholder.LANGUAGE.key());
        String tag = query.language();
        while (words != null && !words.containsKey(tag.toLowerCase(Locale.ROOT)) && tag.contains("-")) {
            tag = tag.substring(0, tag.lastIndexOf('-'));
        }
        return translated(Placeholder.LANGUAGE.key(), tag);
    }

    /** They go into the query, so they are left out where that would grow too long. */
    private String sites() {
        Domains domains = query.filters().domains();
        String any = domains.included().stream().map("site:"::concat).collect(joining(" OR "));
        String sites = Stream.concat(
                        Stream.of(domains.included().size() > 1 ? "(" + any + ")" : any),
                        domains.excluded().stream().map("-site:"::concat))
                .collect(joining(" "))
                .strip();
        return query.query().length() + sites.length() < api.request().maxQueryLength() ? sites : "";
    }

    /** Both days are included, so the one starts the range and the other ends it. */
    private static String moment(String key, LocalDate day) {
        LocalTime time =
                Placeholder.named(key) == Placeholder.AFTER ? LocalTime.MIN : LocalTime.of(23, 59, 59, 999_000_000);
        return DateFormats.format(day.atTime(time).toInstant(ZoneOffset.UTC), Placeholder.formatOf(key));
    }
}
