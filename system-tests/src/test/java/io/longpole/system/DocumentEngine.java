package io.longpole.system;

import java.util.List;
import java.util.Map;

/** A real search engine that holds documents of any design. */
interface DocumentEngine extends AutoCloseable {
    /** The settings of a resource for an index, in YAML's flow style without the braces. */
    String settings(String index);

    /** Waits for the start, and returns once the documents can be found. Each has an {@code id}. */
    void index(String index, List<Map<String, Object>> documents);

    /** The engine's own answer, asked for in one piece and without Longpole. */
    List<String> idsOf(String index, String query, int count);

    @Override
    void close();
}
