package io.longpole.simulator.sweep;

/**
 * The queueing model of Ozcan et al. (2011, section 7). Requests arrive with exponential gaps. A request that misses
 * waits its turn for a processor, and holds it until its slowest resource answers; a full hit needs none.
 */
public record Load(double arrivalsPerSecond, int processors) {}
