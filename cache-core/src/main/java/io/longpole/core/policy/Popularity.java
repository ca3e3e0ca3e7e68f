package io.longpole.core.policy;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The fused popularity (FP) of Lee, Hong and Kerschberg: a query's rank, averaged over lists and then over sources. */
final class Popularity {
    private final int listLength;
    private final int history;
    private final Map<String, Deque<List<Long>>> listsBySource = new TreeMap<>();
    private final Map<Long, Double> fused = new HashMap<>();

    Popularity(int listLength, int history) {
        this.listLength = listLength;
        this.history = history;
    }

    /** Adds a source's newest list, which may push out its oldest. */
    void add(String source, List<Long> ranked) {
        Deque<List<Long>> lists = listsBySource.computeIfAbsent(source, unused -> new ArrayDeque<>());
        lists.addLast(ranked.stream().distinct().limit(listLength).toList());
        if (lists.size() > history) {
            lists.removeFirst();
        }
        fuse();
    }

    /** From 0, for a query on no list, to 1, for one that tops them all. */
    double of(long query) {
        return fused.getOrDefault(query, 0.0);
    }

    private void fuse() {
        fused.clear();
        for (Deque<List<Long>> lists : listsBySource.values()) {
            for (List<Long> list : lists) {
                for (int index = 0; index < list.size(); index++) {
                    double unitPopularity = (double) (listLength - index) / listLength;
                    fused.merge(list.get(index), unitPopularity / lists.size() / listsBySource.size(), Double::sum);
                }
            }
        }
    }
}
