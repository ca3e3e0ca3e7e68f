package io.longpole.engine.store;

import java.time.Duration;

/**
 * A suspension, as brokers tell each other of it.
 *
 * @param reason what clients are told
 * @param failure the call's failure that led to it
 */
public record SuspensionNotice(SuspensionCause cause, String reason, String failure, Duration left) {}
