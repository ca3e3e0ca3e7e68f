package io.longpole.broker.api;

import io.longpole.broker.connector.Question;
import io.longpole.broker.resource.Resource;
import io.longpole.broker.resource.Resources;
import io.longpole.broker.search.CacheControl;
import io.longpole.broker.search.Search;
import io.longpole.core.query.QueryText;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.ResourceApi.Parameter;
import io.longpole.input.settings.Settings;
import io.longpole.store.service.Form;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Checks SearXNG's parameters and makes a {@link Search} of them. Unknown parameters are ignored, as they are there. */
@Startup
@Singleton
class SearchParser {
    private static final int MAX_PAGE = 1_000;
    private static final Pattern WHOLE_NUMBER = Pattern.compile("\\d{1,9}");
    private static final Pattern SECONDS = Pattern.compile("\\d{1,6}(\\.\\d{0,20})?|\\.\\d{1,20}");
    private static final Pattern LANGUAGE = Pattern.compile("[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8}){0,3}");
    private static final List<String> TIME_RANGES = List.of("day", "week", "month", "year");

    private final CacheSettings cache;
    private final List<Resource> resources;

    SearchParser(Settings settings, Resources resources) {
        this.cache = settings.cache();
        this.resources = resources.all();
    }

    Search parse(Form form, List<String> cacheControl) {
        String query = QueryText.normalize(form.get("q").orElse(""));
        if (query.isEmpty()) {
            throw new BadInputException("q is required, in the URL or a URL-encoded form, and cannot be empty");
        }
        if (QueryText.isTooLong(query)) {
            throw new BadInputException(
                    String.format(Locale.ROOT, "q is longer than %,d characters", QueryText.MAX_LENGTH));
        }
        if (!value(form, "format").orElse("").equals("json")) {
            throw new BadInputException("format must be json");
        }
        var question = new Question(
                cache.canonical(query),
                wholeNumber(form, "pageno", 1, MAX_PAGE),
                language(form),
                wholeNumber(form, "safesearch", 0, 2),
                timeRange(form),
                Map.of());
        return new Search(
                query,
                question,
                chosen(form, question.page()),
                timeoutLimit(form),
                CacheControl.parse(String.join(",", cacheControl)));
    }

    /** Every resource is in the category "general". One that cannot page would only repeat its first page. */
    private List<Resource> chosen(Form form, int page) {
        Set<String> engines = items(form.get("engines").orElse(""));
        List<Resource> named = resources.stream()
                .filter(resource -> engines.contains(resource.name().toLowerCase(Locale.ROOT)))
                .toList();
        boolean all =
                named.isEmpty() || items(form.get("categories").orElse("")).contains("general");
        return (all ? resources : named)
                .stream()
                        .filter(resource ->
                                page == 1 || resource.settings().api().takes(Parameter.PAGE))
                        .toList();
    }

    /** The least value is the default. */
    private static int wholeNumber(Form form, String name, int least, int most) {
        String text = value(form, name).orElse(Integer.toString(least));
        int number = WHOLE_NUMBER.matcher(text).matches() ? Integer.parseInt(text) : -1;
        if (number < least || number > most) {
            throw new BadInputException(name + " must be a whole number from " + least + " to " + most);
        }
        return number;
    }

    private static String language(Form form) {
        String language = value(form, "language").orElse("all");
        if (language.equals("all") || language.equals("auto")) {
            return "";
        }
        if (!LANGUAGE.matcher(language).matches()) {
            throw new BadInputException("language must be all, auto or a tag such as en or en-US");
        }
        String tag = Locale.forLanguageTag(language.replace('_', '-')).toLanguageTag();
        return tag.equalsIgnoreCase(language.replace('_', '-')) ? tag : language;
    }

    private static String timeRange(Form form) {
        Optional<String> range = value(form, "time_range");
        if (range.isPresent() && !TIME_RANGES.contains(range.get())) {
            throw new BadInputException("time_range must be one of " + String.join(", ", TIME_RANGES));
        }
        return range.orElse("");
    }

    private static Optional<Duration> timeoutLimit(Form form) {
        return value(form, "timeout_limit").map(seconds -> {
            if (!SECONDS.matcher(seconds).matches()) {
                throw new BadInputException("timeout_limit must be a number of seconds, such as 1.5");
            }
            return Duration.ofMillis(Math.round(Double.parseDouble(seconds) * 1_000));
        });
    }

    /** Clients send what they have no value for as an empty string, or as Python's None. */
    private static Optional<String> value(Form form, String name) {
        return form.get(name).map(String::strip).filter(value -> !value.isEmpty() && !value.equals("None"));
    }

    private static Set<String> items(String list) {
        return Arrays.stream(list.split(",", -1))
                .map(item -> item.strip().toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }
}
