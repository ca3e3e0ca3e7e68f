package io.longpole.engine.store;

/**
 * Whose calls a suspension stops.
 *
 * @param settings a digest of the resource's settings; brokers with other settings ignore the suspension
 * @param identity a hash of one user's forwarded headers, or empty for everyone
 */
public record SuspensionScope(String resource, String settings, String identity) {}
