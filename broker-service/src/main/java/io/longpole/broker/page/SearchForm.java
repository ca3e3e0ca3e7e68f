package io.longpole.broker.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.input.settings.RequestForm;
import io.longpole.input.settings.ResourceSettings;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;

/**
 * What the user entered, to be shown again and kept from page to page.
 *
 * @param query with its {@code !names}
 * @param offered the resources that the client may ask
 * @param resources the names of those that are ticked
 * @param filters the other parameters that are set
 */
public record SearchForm(
        String query, List<ResourceSettings> offered, List<String> resources, Map<String, String> filters) {
    public static final int LAST_PAGE = 1_000;
    public static final List<String> TIME_RANGES = RequestForm.TIME_RANGES;

    /** The same search for other words. */
    String linkTo(String otherQuery) {
        return new SearchForm(otherQuery, offered, resources, filters).linkTo(1);
    }

    String linkTo(int page) {
        var link = new StringBuilder("search?q=").append(URLEncoder.encode(query, UTF_8));
        link.append("&engines=").append(String.join(",", resources));
        filters.forEach(
                (name, value) -> link.append('&').append(name).append('=').append(URLEncoder.encode(value, UTF_8)));
        return page == 1 ? link.toString() : link + "&pageno=" + page;
    }
}
