package io.longpole.broker.connector;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.ReplyDetails;
import io.longpole.input.settings.ReplyForm;
import io.longpole.input.settings.ReplyForm.Syntax;
import io.longpole.input.settings.ResourceApi.Field;
import io.longpole.input.settings.Template;
import io.vertx.core.MultiMap;
import java.util.List;
import java.util.Map;

/**
 * Loads the classes of a call before the first one, whose time is recorded as its entry's cost and would otherwise
 * include that work.
 */
final class Warmup {
    private static final String JSON = """
            [{"link": "https://a.example/a b", "title": "<b>A</b>", "pubDate": "1 Jan 2024 00:00 GMT", "n": [1, 2.5]}]""";
    private static final String FEED = """
            <rss><channel><item><link>https://a.example/</link><description>&amp;amp;</description></item></channel></rss>""";
    private static final Map<Field, Template> FIELDS = Map.of(
            Field.URL, new Template("{/link}"),
            Field.TITLE, new Template("{/title} {/n}"),
            Field.PUBLISHED, new Template("{/pubDate}"));

    private Warmup() {}

    static void run(RequestWriter requests, ReplyForm form) {
        requests.write(UpstreamQuery.plain("q"));
        var classifier = new ResponseClassifier(
                new ReplyForm(form.syntax(), "", List.of(), FIELDS, form.html(), Map.of(), ReplyDetails.NONE), false);
        String sample = form.syntax() == Syntax.FEED ? FEED : JSON;
        classifier.pageOf(
                new HttpReply("https://a.example/", 200, MultiMap.caseInsensitiveMultiMap(), sample.getBytes(UTF_8)),
                "q");
    }
}
