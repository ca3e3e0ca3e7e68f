package io.longpole.broker.api;

import io.longpole.broker.connector.Question;
import io.longpole.broker.page.SearchForm;
import io.longpole.broker.resource.Resource;
import io.longpole.broker.search.CacheControl;
import io.longpole.broker.search.Search;
import io.longpole.core.query.QueryText;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.CacheSettings;
import io.longpole.input.settings.Settings;
import io.longpole.store.service.Form;
import io.vertx.core.http.HttpHeaders;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Checks SearXNG's parameters and makes a {@link Search} of them. */
@Singleton
class SearchParser {
    private static final Pattern SECONDS = Pattern.compile("\\d{1,6}(\\.\\d{0,20})?|\\.\\d{1,20}");
    private static final Pattern LANGUAGE = Pattern.compile("[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8}){0,3}");

    private final CacheSettings cache;
    private final Choice choice;
    private final ForwardedHeaders forwardedHeaders;

    SearchParser(Settings settings, Choice choice, ForwardedHeaders forwardedHeaders) {
        this.cache = settings.cache();
        this.choice = choice;
        this.forwardedHeaders = forwardedHeaders;
    }

    /** The normalised query, which may be empty. */
    static String query(Form form) {
        return QueryText.normalize(form.get(Param.Q.key).orElse(""));
    }

    Search parse(HttpCall call) {
        Form form = call.form();
        Choice.Chosen chosen = choice.of(checked(query(form)), form);
        int page = wholeNumber(form, Param.PAGENO, 1, SearchForm.LAST_PAGE);
        List<Resource> resources = page == 1 ? chosen.resources() : reaching(page, chosen.resources());
        var question = new Question(
                cache.canonical(chosen.query()),
                page,
                language(form),
                safeSearch(form),
                timeRange(form),
                forwardedHeaders.take(call, resources));
        return new Search(
                chosen.query(),
                question,
                resources,
                timeoutLimit(form),
                CacheControl.parse(call.sent(HttpHeaders.CACHE_CONTROL)));
    }

    private static String checked(String query) {
        if (query.isEmpty()) {
            throw new BadInputException("q is required, in the URL or a URL-encoded form, and cannot be empty");
        }
        if (QueryText.isTooLong(query)) {
            throw new BadInputException(
                    String.format(Locale.ROOT, "q is longer than %,d characters", QueryText.MAX_LENGTH));
        }
        return query;
    }

    /** A resource that cannot page so far would only repeat its first page, or fail. */
    private static List<Resource> reaching(int page, List<Resource> resources) {
        return resources.stream()
                .filter(resource -> page <= resource.settings().api().lastPage())
                .toList();
    }

    /** The least value is the default. */
    private static int wholeNumber(Form form, Param param, int least, int most) {
        int number = param.valueIn(form).map(SearchParser::digits).orElse(least);
        if (number < least || number > most) {
            throw new BadInputException(param.key + " must be a whole number from " + least + " to " + most);
        }
        return number;
    }

    private static int digits(String text) {
        return text.length() < 10 && text.chars().allMatch(c -> c >= '0' && c <= '9') ? Integer.parseInt(text) : -1;
    }

    private static String safeSearch(Form form) {
        return Param.SAFESEARCH.valueIn(form).isEmpty()
                ? ""
                : Integer.toString(wholeNumber(form, Param.SAFESEARCH, 0, 2));
    }

    private static String language(Form form) {
        String language = Param.LANGUAGE.valueIn(form).orElse("all");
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
        Optional<String> range = Param.TIME_RANGE.valueIn(form);
        if (range.isPresent() && !SearchForm.TIME_RANGES.contains(range.get())) {
            throw new BadInputException("time_range must be one of " + String.join(", ", SearchForm.TIME_RANGES));
        }
        return range.orElse("");
    }

    private static Optional<Duration> timeoutLimit(Form form) {
        return Param.TIMEOUT_LIMIT.valueIn(form).map(seconds -> {
            if (!SECONDS.matcher(seconds).matches()) {
                throw new BadInputException("timeout_limit must be a number of seconds, such as 1.5");
            }
            return Duration.ofMillis(Math.round(Double.parseDouble(seconds) * 1_000));
        });
    }
}
