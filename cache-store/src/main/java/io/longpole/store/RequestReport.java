package io.longpole.store;

import java.util.List;

/**
 * A request, as the manager is told of it.
 *
 * @param served what each of the resources asked gave it, in the same order
 */
public record RequestReport(QueryKey key, long timeMillis, List<String> asked, List<Served> served) {}
