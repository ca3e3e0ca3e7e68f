package io.longpole.simulator.log;

/**
 * What the broker measured of one resource for one request.
 *
 * @param resource an index into {@link QueryLog#resources()}
 * @param bytes the size of the answer, or 0 if the call failed and there was nothing to store
 */
public record RecordedCall(int resource, double latencyMillis, double fee, int bytes) {}
