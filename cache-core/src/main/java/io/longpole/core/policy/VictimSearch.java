package io.longpole.core.policy;

import java.util.List;

/** Chooses what a {@link RulePolicy} evicts next. It is asked again for as long as room is needed. */
@FunctionalInterface
interface VictimSearch {
    /** The lowest value, whatever it frees. */
    VictimSearch LOWEST = (heap, valuation, needed) -> {
        RankedQuery query = heap.first();
        return List.of(new Victim(query, query.firstToLeave, query.value));
    };

    /** Cached entries of one query, as a bit mask, and the value that L takes when they leave. */
    record Victim(RankedQuery query, long resources, double value) {}

    /** One or more victims, of different queries, from a heap that holds at least the needed size. */
    List<Victim> next(QueryHeap heap, Valuation valuation, long needed);
}
