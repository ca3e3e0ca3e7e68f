package io.longpole.broker.page;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.merge.UrlParts;
import io.longpole.engine.upstream.Result;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A result as the page shows it. It has no thumbnail, which would tell another host what the user searched for. */
record ResultView(
        String url,
        String host,
        String path,
        String title,
        String content,
        String published,
        List<String> sources,
        List<Extra> extra) {
    private static final int MAX_TITLE = 200;
    private static final int MAX_CONTENT = 400;
    private static final Pattern ISO_DATE = Pattern.compile("\\d{4}-\\d\\d-\\d\\d");

    private static final int MAX_EXTRA = 80;

    record Extra(String name, String value) {}

    static ResultView of(MergedResult merged) {
        Result result = merged.result();
        UrlParts url = UrlParts.of(result.url());
        // What stands before an @ is a user name, and may be made to look like a trusted host.
        String host = url.authority().substring(url.authority().lastIndexOf('@') + 1);
        Matcher date = ISO_DATE.matcher(result.published());
        return new ResultView(
                result.url(),
                host,
                url.path().equals("/") ? "" : url.path(),
                result.title().isBlank() ? host : cut(result.title(), MAX_TITLE),
                cut(result.content(), MAX_CONTENT),
                date.lookingAt() ? date.group() : cut(result.published(), 40),
                merged.resources(),
                result.details().extra().entrySet().stream()
                        .map(field -> new Extra(field.getKey(), cut(textOf(field.getValue()), MAX_EXTRA)))
                        .toList());
    }

    private static String textOf(JsonNode value) {
        return value.isContainerNode()
                ? value.valueStream().map(ResultView::textOf).collect(joining(", "))
                : value.asText();
    }

    /** Some resources send whole documents. */
    static String cut(String text, int most) {
        return text.codePointCount(0, text.length()) <= most
                ? text
                : text.substring(0, text.offsetByCodePoints(0, most)) + "…";
    }
}
