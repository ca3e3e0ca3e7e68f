package io.longpole.core.policy;

/**
 * Entries of one query that would leave together.
 *
 * @param resources a bit mask
 * @param worth what stands for cost and size in the value of a {@link Rule}
 */
record EvictionCandidate(long resources, double worth) {}
