package io.longpole.mock;

import io.longpole.engine.upstream.Result;
import java.util.List;

/** Lends the mock service's results to the benchmarks. */
public final class MockPages {
    private MockPages() {}

    public static List<Result> page(int resource, int query) {
        return Corpus.search("r" + resource, "query " + query, "").stream()
                .map(result -> new Result(result.url(), result.title(), result.content(), "", result.published()))
                .toList();
    }
}
