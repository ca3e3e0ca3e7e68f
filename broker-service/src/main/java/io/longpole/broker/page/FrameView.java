package io.longpole.broker.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import io.longpole.input.settings.ResourceSettings;
import java.net.URLEncoder;
import java.util.List;

/**
 * What surrounds the answer: the head and the form.
 *
 * @param timeRanges none if no resource can filter by time
 * @param hidden the filters that the form has no control for
 * @param refusal why no search was made, or empty
 */
record FrameView(
        String query,
        List<Option> resources,
        List<Option> timeRanges,
        List<Field> hidden,
        boolean takesBangs,
        String refusal,
        String version) {
    private static final String TIME_RANGE = "time_range";

    record Option(String name, boolean chosen) {}

    record Field(String name, String value) {}

    static FrameView of(SearchForm form, boolean takesBangs, String refusal, String version) {
        List<ResourceSettings> resources = form.offered();
        boolean hasTimes =
                resources.stream().anyMatch(resource -> resource.api().limitsAge());
        return new FrameView(
                form.query(),
                resources.stream()
                        .map(resource ->
                                new Option(resource.name(), form.resources().contains(resource.name())))
                        .toList(),
                SearchForm.TIME_RANGES.stream()
                        .filter(range -> hasTimes)
                        .map(range ->
                                new Option(range, range.equals(form.filters().get(TIME_RANGE))))
                        .toList(),
                form.filters().entrySet().stream()
                        .filter(filter -> !filter.getKey().equals(TIME_RANGE))
                        .map(filter -> new Field(filter.getKey(), filter.getValue()))
                        .toList(),
                takesBangs,
                refusal,
                version);
    }

    /** Those of the hidden fields that limit the results, which the user must be able to see. */
    public List<Field> limits() {
        return hidden.stream()
                .filter(field -> field.name().matches("filter\\..*|.*_domains|after|before|categories"))
                .toList();
    }

    /** The same search without those. */
    public String unlimited() {
        return "search?q=" + URLEncoder.encode(query, UTF_8)
                + hidden.stream()
                        .filter(field -> !limits().contains(field))
                        .map(field -> "&" + field.name() + "=" + URLEncoder.encode(field.value(), UTF_8))
                        .collect(joining());
    }

    public boolean isStart() {
        return query.isEmpty() && refusal.isEmpty();
    }
}
