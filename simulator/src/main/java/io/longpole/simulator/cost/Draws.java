package io.longpole.simulator.cost;

/**
 * How costs are made up where none were recorded.
 *
 * @param seed 0 draws the latencies that the mock service would
 * @param meanEntryBytes the mean size of an entry. Resources differ by up to four times, and one resource's entries
 *     range from half to one and a half times its own mean
 */
public record Draws(long seed, int meanEntryBytes) {}
