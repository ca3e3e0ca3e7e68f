package io.longpole.broker.front.searxng;

import io.longpole.broker.front.LanguageTags;
import io.longpole.broker.page.SearchForm;
import io.longpole.core.query.QueryText;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.routing.Selection;
import io.longpole.input.BadInputException;
import io.longpole.input.settings.SearchSettings;
import io.longpole.service.Form;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;

/**
 * SearXNG's parameters, checked. A filter that the client did not set is empty.
 *
 * @param query without the words that chose resources or a language
 */
record SearchParameters(
        String query,
        Selection selection,
        int page,
        String language,
        String safeSearch,
        String timeRange,
        Optional<Duration> timeoutLimit) {
    private static final Pattern SECONDS = Pattern.compile("\\d{1,6}(\\.\\d{0,20})?|\\.\\d{1,20}");

    /** The typed query is the form's own, already normalised. */
    static SearchParameters read(String typed, Form form, ResourceSelector selector, SearchSettings settings) {
        ResourceSelector.Selected selected = selector.of(checked(typed), form);
        Optional<LanguagePrefix> prefix =
                settings.languagePrefix() ? LanguagePrefix.in(selected.query()) : Optional.empty();
        return new SearchParameters(
                prefix.map(LanguagePrefix::query).orElse(selected.query()),
                selected.selection(),
                wholeNumber(form, Param.PAGENO, 1, SearchForm.LAST_PAGE).orElse(1),
                prefix.map(named -> LanguageTags.usualSpelling(named.language()))
                        .orElseGet(() -> languageIn(form)),
                safeSearchIn(form),
                timeRangeIn(form),
                timeoutLimitIn(form));
    }

    static OptionalInt countIn(Form form) {
        return wholeNumber(form, Param.COUNT, 1, SearchRequest.MAX_COUNT)
                .map(OptionalInt::of)
                .orElse(OptionalInt.empty());
    }

    static String languageIn(Form form) {
        return Param.LANGUAGE
                .valueIn(form)
                .map(language -> LanguageTags.parse(language)
                        .orElseThrow(() ->
                                new BadInputException("language must be all, auto or one tag such as en or en-US")))
                .orElse("");
    }

    static String safeSearchIn(Form form) {
        return wholeNumber(form, Param.SAFESEARCH, 0, 2).map(String::valueOf).orElse("");
    }

    static String timeRangeIn(Form form) {
        Optional<String> range = Param.TIME_RANGE.keywordIn(form);
        if (range.isPresent() && !SearchForm.TIME_RANGES.contains(range.get())) {
            throw new BadInputException("time_range must be one of " + String.join(", ", SearchForm.TIME_RANGES));
        }
        return range.orElse("");
    }

    static Optional<Duration> timeoutLimitIn(Form form) {
        return Param.TIMEOUT_LIMIT.valueIn(form).map(seconds -> {
            if (!SECONDS.matcher(seconds).matches()) {
                throw new BadInputException("timeout_limit must be a number of seconds, such as 1.5");
            }
            return Duration.ofMillis(Math.round(Double.parseDouble(seconds) * 1_000));
        });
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

    private static Optional<Integer> wholeNumber(Form form, Param param, int least, int most) {
        Optional<Integer> number = param.valueIn(form).map(SearchParameters::digits);
        if (number.isPresent() && (number.get() < least || number.get() > most)) {
            throw new BadInputException(param.key + " must be a whole number from " + least + " to " + most);
        }
        return number;
    }

    private static int digits(String text) {
        return text.length() < 10 && text.chars().allMatch(c -> c >= '0' && c <= '9') ? Integer.parseInt(text) : -1;
    }
}
