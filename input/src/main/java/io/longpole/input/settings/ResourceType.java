package io.longpole.input.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;

/** A resource's {@code type}. All but the first two are a file of defaults for the settings of the first. */
enum ResourceType {
    JSON,
    MOCK,
    SEARXNG,
    ELASTICSEARCH,
    OPENSEARCH,
    SOLR,
    MEILISEARCH,
    TYPESENSE,
    BRAVE,
    TAVILY,
    MEDIAWIKI,
    RSS,
    ATOM,
    SERPER,
    EXA,
    PERPLEXITY,
    LINKUP,
    OPENALEX,
    CROSSREF,
    ARXIV,
    EUROPEPMC;

    /** Whether its documents are of the user's own design. */
    boolean holdsDocuments() {
        return this == ELASTICSEARCH || this == OPENSEARCH || this == SOLR || this == MEILISEARCH || this == TYPESENSE;
    }

    /** In the file, the fields that the user has named stand as {@code <snippet>}, and as a pointer {@code </snippet>}. */
    Section defaults(Map<String, String> fields) {
        String yaml = switch (this) {
            case JSON, MOCK -> "";
            case OPENSEARCH -> preset("elasticsearch");
            case RSS, ATOM -> preset("feed");
            default -> preset(name().toLowerCase(Locale.ROOT));
        };
        for (Map.Entry<String, String> field : fields.entrySet()) {
            yaml = yaml.replace("<" + field.getKey() + ">", field.getValue())
                    .replace("</" + field.getKey() + ">", Projection.pointerTo(field.getValue()));
        }
        return Section.parse("the type " + this, yaml, new Overrides(Map.of()));
    }

    private static String preset(String name) {
        try (InputStream file = ResourceType.class.getResourceAsStream("types/" + name + ".yaml")) {
            return new String(Objects.requireNonNull(file, name).readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
