package io.longpole.input.settings;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The {@code date-field} of an engine that holds documents: its range filter is added to whatever filter the request has. */
record DateField(ResourceType type, String name) {
    static final String KEY = "date-field";

    static Optional<DateField> read(Section resource, ResourceType type) {
        return resource.optional(KEY, text -> {
            if (!type.holdsDocuments()) {
                throw new IllegalArgumentException("is for Solr, Elasticsearch, OpenSearch, Meilisearch and Typesense;"
                        + " for another type, write {after} and {before} in the request");
            }
            return new DateField(type, Projection.checkName(text));
        });
    }

    RequestForm addTo(RequestForm request) {
        return switch (type) {
            case SOLR -> request.withParam("fq", both("%s:[{after:instant} TO *]", "%s:[* TO {before:instant}]"));
            case TYPESENSE -> request.withParam("filter_by", both("%s:>={after:epoch}", "%s:<={before:epoch}"));
            case MEILISEARCH -> request.withMember("filter", this::meilisearchFilter);
            default -> request.withMember("query", this::elasticsearchQuery);
        };
    }

    private List<Template> both(String after, String before) {
        return List.of(new Template(after.replace("%s", name)), new Template(before.replace("%s", name)));
    }

    /** All items of the outer array must hold. */
    private Body meilisearchFilter(Optional<Body> own) {
        var all = new ArrayList<Body>();
        own.ifPresent(filter -> all.addAll(filter instanceof Body.Items array ? array.items() : List.of(filter)));
        both("%s >= {after:epoch}", "%s <= {before:epoch}").forEach(template -> all.add(new Body.Text(template)));
        return new Body.Items(List.copyOf(all));
    }

    private Body elasticsearchQuery(Optional<Body> own) {
        var ends = new TreeMap<String, Body>(Map.of(
                "gte", new Body.Text(new Template("{after:instant}")),
                "lte", new Body.Text(new Template("{before:instant}"))));
        var bool =
                new TreeMap<String, Body>(Map.of("filter", objectOf("range", objectOf(name, new Body.Members(ends)))));
        own.ifPresent(query -> bool.put("must", query));
        return objectOf("bool", new Body.Members(bool));
    }

    private static Body objectOf(String name, Body value) {
        return new Body.Members(Map.of(name, value));
    }
}
