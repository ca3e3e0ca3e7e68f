package io.longpole.broker.connector;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Collects one item of a feed, and fills the fields that the feed types map from wherever else the item has them. */
final class FeedItem {
    private static final int MAX_FIELDS = 100;
    private static final int MAX_ELEMENTS = 1_000;

    private final ObjectNode fields = JsonNodeFactory.instance.objectNode();
    private final Map<Rank, String> links = new EnumMap<>(Rank.class);
    private final Map<Rank, String> thumbnails = new EnumMap<>(Rank.class);
    private int elements;
    private boolean isGuidALink = true;

    /** How well a URL fits its field. The first of the best rank is taken. */
    enum Rank {
        BEST,
        PERMALINK,
        OTHER,
        LAST_RESORT
    }

    /** Counts an element, and says whether it is within the limits. */
    boolean admitsElement() {
        return ++elements <= MAX_ELEMENTS && fields.size() < MAX_FIELDS;
    }

    boolean has(String name) {
        return fields.has(name);
    }

    void add(String name, String text) {
        if (!text.isBlank() && !has(name)) {
            fields.put(name, text.strip());
        }
    }

    void addGuid(String text, boolean isPermalink, UnaryOperator<String> base) {
        String guid = text.strip();
        add("guid", guid);
        isGuidALink = isPermalink;
        // Many feeds leave out isPermaLink="false", so a bare word or number is not taken for a relative link.
        if (isPermalink && (guid.startsWith("/") || Urls.webLink(guid).isPresent())) {
            offerLink(Rank.PERMALINK, base, guid);
        }
    }

    void offerLink(Rank rank, UnaryOperator<String> base, String url) {
        offer(links, rank, base, url);
    }

    void offerThumbnail(Rank rank, UnaryOperator<String> base, String url) {
        offer(thumbnails, rank, base, url);
    }

    private static void offer(Map<Rank, String> offers, Rank rank, UnaryOperator<String> base, String url) {
        if (!url.isBlank()) {
            offers.computeIfAbsent(rank, first -> base.apply(url));
        }
    }

    ObjectNode toJson() {
        links.values().forEach(link -> add("link", link));
        thumbnails.values().forEach(thumbnail -> add("thumbnail", thumbnail));
        if (!has("link") && !isGuidALink && Urls.webLink(textOf("guid")).isPresent()) {
            // The feed types would take it for the link.
            add("id", textOf("guid"));
            fields.remove("guid");
        }
        fill(List.of("title"), List.of("dc:title", "media:title", "itunes:title"));
        fill(
                List.of("description", "summary", "content", "content:encoded"),
                List.of("media:description", "dc:description", "itunes:summary"));
        fill(
                List.of("published", "pubDate", "updated", "dc:date"),
                List.of("pubdate", "issued", "dcterms:issued", "dcterms:created", "modified", "dcterms:modified"));
        return fields;
    }

    /** If the item has none of the usual fields, the first of them gets the text of the first substitute. */
    private void fill(List<String> usual, List<String> substitutes) {
        if (usual.stream().noneMatch(this::has)) {
            substitutes.forEach(substitute -> add(usual.get(0), textOf(substitute)));
        }
    }

    private String textOf(String name) {
        return fields.path(name).asText();
    }
}
