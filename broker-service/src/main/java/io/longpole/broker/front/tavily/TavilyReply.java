package io.longpole.broker.front.tavily;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.longpole.broker.front.ResultTexts;
import io.longpole.broker.http.Body;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.upstream.Result;
import io.longpole.input.settings.ResourceApi.Field;

/** Writes a reply as Tavily's, with the parts that the client asked for. Those that no resource gave are null or empty. */
record TavilyReply(int count, boolean hasAnswer, boolean hasPageText, boolean hasImages, boolean describesImages) {
    Body of(SearchRequest search, SearchResponse reply, long tookMillis) {
        ObjectNode json = JsonNodeFactory.instance.objectNode().put("query", search.shownQuery());
        json.putNull("follow_up_questions");
        json.put("answer", hasAnswer ? reply.answerTexts().stream().findFirst().orElse(null) : null);
        ArrayNode images = json.putArray("images");
        ArrayNode results = json.putArray("results");
        double best = reply.results().isEmpty() ? 0 : reply.results().get(0).score();
        reply.results().stream().limit(count).forEach(merged -> {
            Result result = merged.result();
            String text = result.details().text(Field.TEXT);
            ObjectNode shown = results.addObject()
                    .put("url", result.url())
                    .put("title", ResultTexts.titleOf(result))
                    .put("content", result.content())
                    .put("score", best > 0 ? merged.score() / best : 0)
                    .put("raw_content", hasPageText && !text.isEmpty() ? text : null);
            if (!result.published().isEmpty()) {
                shown.put("published_date", result.published());
            }
            addImage(result, images);
        });
        return Body.json(ResultTexts.withWarnings(json, reply)
                .put("response_time", tookMillis / 1e3)
                .put("request_id", ResultTexts.newId()));
    }

    private void addImage(Result result, ArrayNode images) {
        String whole = result.details().text(Field.IMG_SRC);
        String link = whole.isEmpty() ? result.thumbnail() : whole;
        if (hasImages && !link.isEmpty()) {
            images.add(
                    describesImages
                            ? images.objectNode().put("url", link).put("description", result.title())
                            : images.textNode(link));
        }
    }
}
