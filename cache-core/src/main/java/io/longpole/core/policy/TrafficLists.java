package io.longpole.core.policy;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Makes popularity lists from a cache's own requests: one a day, or sooner once there are enough requests to rank. The
 * second limit bounds the memory, and serves logs that have no times.
 */
final class TrafficLists {
    private static final long DAY_MILLIS = Duration.ofDays(1).toMillis();
    private static final long REQUESTS_PER_RANK = 100;

    private final int listLength;
    private final Map<Long, Integer> counts = new LinkedHashMap<>();
    private long requests;
    private long startMillis;

    TrafficLists(int listLength) {
        this.listLength = listLength;
    }

    /** Counts a request, and returns the list of the period before it if that has just ended. */
    Optional<List<Long>> count(long query, long timeMillis) {
        boolean ended =
                requests > 0 && (timeMillis - startMillis >= DAY_MILLIS || requests >= REQUESTS_PER_RANK * listLength);
        Optional<List<Long>> list = ended ? Optional.of(endPeriod()) : Optional.empty();
        if (requests++ == 0) {
            startMillis = timeMillis;
        }
        counts.merge(query, 1, Integer::sum);
        return list;
    }

    private List<Long> endPeriod() {
        List<Long> list = counts.entrySet().stream()
                .filter(count -> count.getValue() > 1)
                .sorted(Map.Entry.<Long, Integer>comparingByValue().reversed())
                .limit(listLength)
                .map(Map.Entry::getKey)
                .toList();
        counts.clear();
        requests = 0;
        return list;
    }
}
