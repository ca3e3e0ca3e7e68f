package io.longpole.cli.replay;

import io.longpole.simulator.log.LoggedRequest;
import java.util.List;

/** When each request is due. */
public sealed interface ArrivalSchedule {
    /** The time from the start of the replay at which a request is due, when a sender became free for it. */
    long dueNanos(List<LoggedRequest> requests, int index, long freeNanos);

    /** As soon as a reply has come. This finds the highest throughput, but a stall delays only the requests in flight. */
    record ClosedLoop() implements ArrivalSchedule {
        @Override
        public long dueNanos(List<LoggedRequest> requests, int index, long freeNanos) {
            return freeNanos;
        }
    }

    /** At even intervals. */
    record FixedRate(double perSecond) implements ArrivalSchedule {
        @Override
        public long dueNanos(List<LoggedRequest> requests, int index, long freeNanos) {
            return Math.round(index * 1e9 / perSecond);
        }
    }

    /** At the log's own times, {@code speed} times as fast. */
    record LogTime(double speed) implements ArrivalSchedule {
        @Override
        public long dueNanos(List<LoggedRequest> requests, int index, long freeNanos) {
            return Math.round(
                    (requests.get(index).timeMillis() - requests.get(0).timeMillis()) * 1e6 / speed);
        }
    }
}
