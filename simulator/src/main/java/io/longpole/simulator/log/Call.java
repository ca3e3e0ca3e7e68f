package io.longpole.simulator.log;

/**
 * What one call to a resource took.
 *
 * @param resource an index into the names of the resources
 * @param bytes the size of the answer, or 0 if the call failed and there was nothing to store
 */
public record Call(int resource, double latencyMillis, double fee, int bytes) {}
