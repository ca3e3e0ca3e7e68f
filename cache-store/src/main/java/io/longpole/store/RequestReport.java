package io.longpole.store;

import java.util.List;

/** A request, as the manager is told of it. */
public record RequestReport(QueryKey key, long timeMillis, List<String> asked) {}
