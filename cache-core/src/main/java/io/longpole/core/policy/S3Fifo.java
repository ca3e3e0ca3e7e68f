package io.longpole.core.policy;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * S3-FIFO over whole queries, from Yang et al., "FIFO Queues Are All You Need for Cache Eviction" (2023). It ignores
 * cost, and is here as a strong peer.
 *
 * <p>Newcomers pass through a small queue. Those that are hit there more than once move on to the main queue; the others
 * leave a ghost, which admits them straight to the main queue if they return. A query at the end of the main queue goes
 * round again for each hit that it has saved up.
 */
final class S3Fifo extends SegmentedPolicy {
    private static final double SMALL_SHARE = 0.1;

    // A query's frequency here is 1 more than the hits it has saved up.
    private static final int NO_HITS = 1;
    private static final int TWO_HITS = 3;
    private static final int MOST_HITS = 4;

    private final Segment small = newSegment();
    private final Segment main = newSegment();
    private final long smallLimit;
    private final Map<Long, Long> ghostSizes = new LinkedHashMap<>();
    private long ghostTotal;

    S3Fifo(PolicyOptions options) {
        super(options);
        smallLimit = options.capacity().times(SMALL_SHARE).amount();
    }

    @Override
    void placeRequested(RankedQuery query, @Nullable Segment from, Victims victims) {
        query.frequency = Math.min(query.frequency, MOST_HITS);
        if (from == null) {
            admit(query, readmitGhost(query.id) ? main : small, victims);
        } else {
            placeGrown(query, from, victims);
        }
    }

    @Override
    void placeGrown(RankedQuery query, Segment from, Victims victims) {
        makeRoomFor(query, victims);
        from.add(query);
    }

    @Override
    void placeRestored(RankedQuery query, Victims victims) {
        query.frequency = Math.min(query.frequency, MOST_HITS);
        admit(query, query.frequency > NO_HITS ? main : small, victims);
    }

    private void admit(RankedQuery query, Segment queue, Victims victims) {
        makeRoomFor(query, victims);
        enqueue(query, queue);
    }

    private void makeRoomFor(RankedQuery query, Victims victims) {
        long limit = capacity() - query.size();
        while (used() > limit) {
            if (main.isEmpty() || (!small.isEmpty() && small.used() >= smallLimit)) {
                advanceSmall(victims);
            } else {
                advanceMain(victims);
            }
        }
    }

    private void advanceSmall(Victims victims) {
        RankedQuery oldest = small.removeFirst();
        if (oldest.frequency >= TWO_HITS) {
            oldest.frequency = NO_HITS;
            enqueue(oldest, main);
        } else {
            leaveGhost(oldest);
            evict(oldest, victims);
        }
    }

    private void advanceMain(Victims victims) {
        RankedQuery oldest = main.removeFirst();
        if (oldest.frequency > NO_HITS) {
            oldest.frequency--;
            enqueue(oldest, main);
        } else {
            evict(oldest, victims);
        }
    }

    private void enqueue(RankedQuery query, Segment queue) {
        moveToBack(query);
        queue.add(query);
    }

    private void leaveGhost(RankedQuery query) {
        ghostSizes.put(query.id, query.size());
        ghostTotal += query.size();
        for (Iterator<Long> oldest = ghostSizes.values().iterator(); ghostTotal > capacity() - smallLimit; ) {
            ghostTotal -= oldest.next();
            oldest.remove();
        }
    }

    private boolean readmitGhost(long id) {
        Long size = ghostSizes.remove(id);
        if (size != null) {
            ghostTotal -= size;
        }
        return size != null;
    }
}
