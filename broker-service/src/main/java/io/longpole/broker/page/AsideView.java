package io.longpole.broker.page;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.engine.request.SearchResponse;
import io.longpole.input.settings.ReplyDetails.ReplyList;
import java.util.List;
import java.util.TreeMap;

/**
 * What the page shows around the results.
 *
 * @param undated says of each resource how many results a date filter left out, or is empty
 */
record AsideView(
        List<String> answers, List<Infobox> infoboxes, List<Link> corrections, List<Link> suggestions, String undated) {
    private static final int MAX_LINKS = 8;
    private static final int MAX_TEXT = 600;

    record Link(String text, String url) {}

    record Infobox(String title, String content, List<Link> links) {}

    static AsideView of(SearchForm form, SearchResponse reply) {
        return new AsideView(
                reply.answerTexts().stream()
                        .map(answer -> ResultView.cut(answer, MAX_TEXT))
                        .toList(),
                reply.list(ReplyList.INFOBOXES).stream().map(AsideView::infobox).toList(),
                searches(form, reply.list(ReplyList.CORRECTIONS)),
                searches(form, reply.list(ReplyList.SUGGESTIONS)),
                new TreeMap<>(reply.undated())
                        .entrySet().stream()
                                .map(left -> left.getValue() + " from " + left.getKey())
                                .collect(joining(", ")));
    }

    public boolean hasAnswer() {
        return !answers.isEmpty() || !infoboxes.isEmpty();
    }

    private static Infobox infobox(JsonNode json) {
        return new Infobox(
                ResultView.cut(json.path("infobox").asText(""), MAX_TEXT),
                ResultView.cut(json.path("content").asText(""), MAX_TEXT),
                json.path("urls")
                        .valueStream()
                        .map(link -> new Link(
                                link.path("title").asText("Link"),
                                link.path("url").asText("")))
                        // It is passed on as the resource wrote it, so it could be a script.
                        .filter(link -> link.url().matches("(?is)https?://.+"))
                        .limit(MAX_LINKS)
                        .toList());
    }

    private static List<Link> searches(SearchForm form, List<JsonNode> queries) {
        return queries.stream()
                .limit(MAX_LINKS)
                .map(query -> new Link(query.asText(), form.linkTo(query.asText())))
                .toList();
    }
}
