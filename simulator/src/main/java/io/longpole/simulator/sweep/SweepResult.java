package io.longpole.simulator.sweep;

import java.time.Duration;
import java.util.List;

/**
 * What a sweep found.
 *
 * @param runs each policy at each size, in the order asked
 * @param lru plain LRU at each size, whether asked for or not
 */
public record SweepResult(Scenario scenario, Measures noCache, List<Run> runs, List<Run> lru) {
    /**
     * One policy at one size.
     *
     * @param policy the name as it was given
     * @param costReduction the percentage of the cost without a cache that it saved
     * @param gainOverLru by how many points that exceeds the reduction of LRU at the same size
     * @param took how long its thread worked on it
     */
    public record Run(
            String policy,
            CacheSize size,
            Measures measures,
            double costReduction,
            double gainOverLru,
            Duration took) {}
}
