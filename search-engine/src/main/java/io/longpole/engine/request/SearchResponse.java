package io.longpole.engine.request;

import com.fasterxml.jackson.databind.JsonNode;
import io.longpole.core.policy.ResourceSet;
import io.longpole.engine.guard.Resource;
import io.longpole.engine.merge.MergedResult;
import io.longpole.engine.store.ResourceUsage;
import io.longpole.input.settings.ReplyDetails.ReplyList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the resources gave to a search.
 *
 * @param resources one for each that the plan lists, in its order; a reply in progress leaves out the awaited
 * @param undated how many of each resource's results a date filter left out for want of a date
 * @param stored whether the request put an entry into the store
 * @param near whether the reply came from the broker's own memory
 * @param hasLeftovers whether the count has left results for the next page
 * @param slot for a reply that is just as the near cache has it
 */
public record SearchResponse(
        List<MergedResult> results,
        List<ResourceResult> resources,
        Map<String, Integer> undated,
        boolean stored,
        boolean near,
        boolean hasLeftovers,
        Optional<RenderingSlot> slot) {
    private static final int TOP = 10;

    public SearchResponse(List<MergedResult> results, List<ResourceResult> resources, Map<String, Integer> undated) {
        this(results, resources, undated, false, false, false, Optional.empty());
    }

    public SearchResponse withStored(boolean hasStored) {
        return new SearchResponse(results, resources, undated, hasStored, near, hasLeftovers, slot);
    }

    public SearchResponse asNearHit(List<ResourceResult> hits) {
        return new SearchResponse(results, hits, undated, false, true, hasLeftovers, Optional.of(new RenderingSlot()));
    }

    /** The results of two queries, without repeats. If no resource answered one of them, that one stands for both. */
    public SearchResponse followedBy(SearchResponse next) {
        if (answered().isEmpty() || next.answered().isEmpty()) {
            return answered().isEmpty() ? this : next;
        }
        Set<Long> shown = results.stream().flatMap(MergedResult::keys).collect(Collectors.toSet());
        return new SearchResponse(
                Stream.concat(
                                results.stream(),
                                next.results.stream()
                                        .filter(result -> result.keys().noneMatch(shown::contains)))
                        .toList(),
                Stream.concat(resources.stream(), next.resources.stream()).toList(),
                undatedWith(next),
                stored || next.stored,
                near && next.near,
                false,
                Optional.empty());
    }

    /** The counts of both responses, added up. */
    public Map<String, Integer> undatedWith(SearchResponse other) {
        var sums = new HashMap<>(undated);
        other.undated.forEach((resource, count) -> sums.merge(resource, count, Integer::sum));
        return sums;
    }

    /** One of the lists beside the results, from all resources in their order and without repeats. */
    public List<JsonNode> list(ReplyList list) {
        var all = new LinkedHashSet<JsonNode>();
        for (ResourceResult result : resources) {
            if (result instanceof ResourceResult.Answered answered) {
                all.addAll(answered.page().details().list(list));
            }
        }
        return List.copyOf(all);
    }

    public static String undatedReason(int count) {
        return (count == 1 ? "1 result was" : count + " results were") + " left out for want of a date";
    }

    /** The text of each answer. SearXNG gives an answer as an object, and once gave it as a string. */
    public List<String> answerTexts() {
        return list(ReplyList.ANSWERS).stream()
                .map(answer -> (answer.isObject() ? answer.path("answer") : answer).asText(""))
                .filter(text -> !text.isBlank())
                .toList();
    }

    /** What only this resource supplied of the first results. */
    ResourceUsage.TopShare topShareOf(Resource resource) {
        List<MergedResult> top = results.subList(0, Math.min(TOP, results.size()));
        List<String> alone = List.of(resource.name());
        return new ResourceUsage.TopShare(
                (int) top.stream()
                        .filter(result -> result.resources().equals(alone))
                        .count(),
                top.size());
    }

    /** The resources that brought results. */
    public List<ResourceResult.Answered> answered() {
        var answered = new ArrayList<ResourceResult.Answered>(resources.size());
        for (ResourceResult result : resources) {
            if (result instanceof ResourceResult.Answered answer) {
                answered.add(answer);
            }
        }
        return answered;
    }

    /** The resources that the request wanted, and that brought none. */
    public List<ResourceResult.Unanswered> missing() {
        return resources.stream()
                .filter(ResourceResult.Unanswered.class::isInstance)
                .map(ResourceResult.Unanswered.class::cast)
                .filter(ResourceResult.Unanswered::wasWanted)
                .toList();
    }

    /** The places of the resources that were not skipped. */
    public ResourceSet usedPlaces() {
        long bits = 0;
        for (int place = 0; place < resources.size(); place++) {
            bits |= resources.get(place).status() == ResourceResult.Status.SKIPPED ? 0 : 1L << place;
        }
        return ResourceSet.ofBits(bits);
    }

    /** When the first of its entries stops being fresh. */
    public long expiresAtMillis() {
        long first = Long.MAX_VALUE;
        for (ResourceResult result : resources) {
            if (result instanceof ResourceResult.Answered answered) {
                first = Math.min(first, answered.entry().freshUntilMillis());
            }
        }
        return first;
    }
}
