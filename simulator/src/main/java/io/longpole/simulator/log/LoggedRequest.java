package io.longpole.simulator.log;

/**
 * One request of a log.
 *
 * @param timeMillis since 1970; 0 throughout a log without times
 * @param query normalised
 * @param parameters what else is part of the cache key, as in a URL: {@code language=de&pageno=2}; mostly empty
 */
public record LoggedRequest(long timeMillis, String query, String parameters) {}
