package io.longpole.broker.front.searxng;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.longpole.broker.http.Body;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.merge.PackedResult;
import io.longpole.engine.merge.Text;
import io.longpole.engine.request.ResourceResult;
import io.longpole.engine.request.ResourceResult.Status;
import io.longpole.engine.request.SearchRequest;
import io.longpole.engine.request.SearchResponse;
import io.longpole.engine.upstream.ResultDetails;
import io.longpole.input.settings.ReplyDetails.ReplyList;
import io.longpole.input.settings.ResourceApi.Field;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes a reply as SearXNG's JSON, with our {@code resources} added. Strict clients need every field, even empty. */
public final class JsonReply {
    private static final byte[] QUERY = piece("{'query':");
    private static final byte[] COUNT = piece(",'number_of_results':");
    private static final byte[] RESULTS = piece(",'results':[");
    private static final Map<ReplyList, byte[]> LISTS = new EnumMap<>(Map.of(
            ReplyList.ANSWERS, piece("],'answers':["),
            ReplyList.CORRECTIONS, piece("],'corrections':["),
            ReplyList.INFOBOXES, piece("],'infoboxes':["),
            ReplyList.SUGGESTIONS, piece("],'suggestions':["),
            ReplyList.FAILED_ENGINES, piece("],'unresponsive_engines':[")));
    private static final byte[] RESOURCES = piece("],'resources':[");

    private static final byte[] URL = piece("{'url':");
    private static final byte[] TITLE = piece(",'title':");
    private static final byte[] CONTENT = piece(",'content':");
    private static final byte[] ENGINE = piece(",'engine':");
    private static final byte[] ENGINES = piece(",'engines':");
    private static final byte[] POSITIONS = piece(",'positions':[");
    private static final byte[] SCORE = piece("],'score':");
    private static final byte[] CATEGORY = piece(",'category':");
    private static final byte[] TEMPLATE = piece(",'template':");
    private static final byte[] USUAL_TEMPLATE = piece("'default.html'");
    private static final byte[] PARSED_URL = piece(",'parsed_url':[");
    private static final byte[] IMAGE = piece("],'img_src':");
    private static final byte[] THUMBNAIL = piece(",'thumbnail':");
    private static final Set<Field> ALWAYS_WRITTEN = Set.of(Field.CATEGORY, Field.TEMPLATE, Field.IMG_SRC);
    private static final byte[] PUBLISHED = piece(",'publishedDate':");
    private static final byte[] NULL = piece("null");

    private static final byte[] NAME = piece("{'name':");
    private static final byte[] STATUS = piece(",'status':");
    private static final byte[] REASON = piece(",'reason':");
    private static final byte[] TOOK = piece(",'took_ms':");
    private static final byte[] AGE = piece(",'age_s':");

    // What is usual besides the texts. A longer reply costs one more copy.
    private static final int FRAME_BYTES = 512;
    private static final int RESULT_BYTES = 230;
    private static final int VOTE_BYTES = 14;
    private static final int OUTCOME_BYTES = 80;

    private JsonReply() {}

    public static Body render(SearchRequest search, SearchResponse reply, long nowMillis) {
        return new Body(
                Body.JSON,
                withResources(results(search, reply), reply, nowMillis).toBuffer());
    }

    /** All that does not change with time. */
    static JsonBytes results(SearchRequest search, SearchResponse reply) {
        var json = new JsonBytes(expectedBytes(reply));
        json.raw(QUERY).string(search.shownQuery());
        json.raw(COUNT).number(reply.results().size());
        json.raw(RESULTS);
        for (MergedResult result : reply.results()) {
            result(json.item(), result);
        }
        LISTS.forEach((list, start) -> {
            json.raw(start);
            reply.list(list).forEach(item -> json.item().value(item));
        });
        for (ResourceResult outcome : reply.resources()) {
            if (outcome instanceof ResourceResult.Unanswered unanswered && outcome.isFailure()) {
                json.item().strings(List.of(unanswered.resource(), unanswered.reason()));
            }
        }
        return json;
    }

    /** What follows the {@link #results}. */
    static JsonBytes resources(SearchResponse reply, long nowMillis) {
        return withResources(new JsonBytes(OUTCOME_BYTES * reply.resources().size()), reply, nowMillis);
    }

    private static JsonBytes withResources(JsonBytes json, SearchResponse reply, long nowMillis) {
        json.raw(RESOURCES);
        for (ResourceResult outcome : reply.resources()) {
            if (outcome.isListed()) {
                outcome(json.item(), outcome, reply.undated().getOrDefault(outcome.resource(), 0), nowMillis);
            }
        }
        return json.raw(']').raw('}');
    }

    private static void result(JsonBytes json, MergedResult merged) {
        PackedResult result = merged.packed();
        json.raw(URL).string(result.url());
        json.raw(TITLE).string(result.title());
        json.raw(CONTENT).string(result.content());
        json.raw(ENGINE).string(merged.resources().get(0));
        json.raw(ENGINES).strings(merged.resources());
        json.raw(POSITIONS);
        for (int i = 0; i < merged.positions().size(); i++) {
            json.item().number(merged.positions().get(i));
        }
        json.raw(SCORE).number(merged.score());
        json.raw(CATEGORY).string(merged.category());
        String template = result.details().text(Field.TEMPLATE);
        if (template.isEmpty()) {
            json.raw(TEMPLATE).raw(USUAL_TEMPLATE);
        } else {
            json.raw(TEMPLATE).string(template);
        }
        json.raw(PARSED_URL);
        for (Text part : result.url().linkParts()) {
            json.item().string(part);
        }
        json.raw(IMAGE).string(result.details().text(Field.IMG_SRC));
        json.raw(THUMBNAIL).string(result.thumbnail());
        if (result.published().isEmpty()) {
            json.raw(PUBLISHED).raw(NULL);
        } else {
            json.raw(PUBLISHED).string(result.published());
        }
        if (!result.details().isEmpty()) {
            details(json, result.details());
        }
        json.raw('}');
    }

    private static void details(JsonBytes json, ResultDetails details) {
        details.fields().forEach((field, value) -> {
            if (!ALWAYS_WRITTEN.contains(field)) {
                json.member(field.key()).value(value);
            }
        });
        if (!details.extra().isEmpty()) {
            json.member("extra").value(JsonNodeFactory.instance.objectNode().setAll(details.extra()));
        }
    }

    private static void outcome(JsonBytes json, ResourceResult outcome, int undated, long nowMillis) {
        boolean wasCached = outcome.status() == Status.HIT || outcome.status() == Status.STALE;
        long ageMillis = wasCached && outcome instanceof ResourceResult.Answered answered
                ? Math.max(0, nowMillis - answered.entry().storedAtMillis())
                : 0;
        json.raw(NAME).string(outcome.resource());
        json.raw(STATUS).string(outcome.status().label());
        if (outcome instanceof ResourceResult.Unanswered skipped && outcome.status() == Status.SKIPPED) {
            json.raw(REASON).string(skipped.reason());
        }
        if (outcome instanceof ResourceResult.Answered answered) {
            answered.page()
                    .details()
                    .total()
                    .ifPresent(total -> json.member("total").number(total));
        }
        if (undated > 0) {
            json.member("undated").number(undated).raw(REASON).string(SearchResponse.undatedReason(undated));
        }
        json.raw(TOOK).number(outcome.took().toMillis());
        json.raw(AGE).number(ageMillis / 1_000).raw('}');
    }

    private static int expectedBytes(SearchResponse reply) {
        int bytes = FRAME_BYTES + OUTCOME_BYTES * reply.resources().size();
        for (MergedResult result : reply.results()) {
            bytes += RESULT_BYTES
                    + result.packed().bytes()
                    + result.packed().url().size()
                    + VOTE_BYTES * result.resources().size();
        }
        return bytes;
    }

    private static byte[] piece(String json) {
        return json.replace('\'', '"').getBytes(UTF_8);
    }
}
