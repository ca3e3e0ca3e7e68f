package io.longpole.broker.front.searxng;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.longpole.broker.http.Body;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.upstream.Result;
import java.net.URLEncoder;

/** Writes a reply as an RSS 2.0 feed. */
final class RssReply {
    private RssReply() {}

    static Body render(String origin, SearchRequest search, SearchResponse reply) {
        return Xml.document("application/rss+xml", xml -> {
            xml.open("rss").attribute("version", "2.0").open("channel");
            xml.leaf("title", "Longpole search: " + search.shownQuery())
                    .leaf("link", origin + "/search?q=" + URLEncoder.encode(search.shownQuery(), UTF_8))
                    .leaf("description", asHtml(summary(reply)));
            for (MergedResult merged : reply.results()) {
                Result result = merged.result();
                xml.open("item")
                        .leaf("title", result.title())
                        .leaf("link", result.url())
                        .leaf("description", asHtml(result.content()))
                        .close();
            }
        });
    }

    /** A feed has no other place to tell an outage from no results. */
    private static String summary(SearchResponse reply) {
        var summary = new StringBuilder("Results: " + reply.results().size() + ".");
        reply.missing()
                .forEach(missing ->
                        summary.append(" No answer from %s: %s.".formatted(missing.resource(), missing.reason())));
        reply.undated()
                .forEach((resource, count) ->
                        summary.append(" From %s, %s.".formatted(resource, SearchResponse.undatedReason(count))));
        return summary.toString();
    }

    /** Feed readers take a description for HTML once they have parsed the XML, so text needs escaping twice. */
    private static String asHtml(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }
}
