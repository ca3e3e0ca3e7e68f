package io.longpole.broker.search;

import io.longpole.broker.connector.Question;
import io.longpole.broker.resource.Resource;
import io.longpole.store.QueryKey;
import java.util.List;

/** A search together with its place in the cache. */
record Inquiry(Search search, QueryKey key, List<String> resourceNames) {
    Inquiry(Search search, QueryKey key) {
        this(search, key, search.resources().stream().map(Resource::name).toList());
    }

    List<Resource> resources() {
        return search.resources();
    }

    Question question() {
        return search.question();
    }

    boolean mayRead() {
        return search.mayRead();
    }

    boolean mayStore() {
        return search.mayStore();
    }
}
