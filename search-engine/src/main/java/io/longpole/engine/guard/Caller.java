package io.longpole.engine.guard;

import io.longpole.input.settings.ClientSettings;
import java.util.Optional;

/**
 * In whose name a call is made.
 *
 * @param identity the forwarded identity, whose limits the call falls under; empty where no headers are forwarded
 * @param client who is charged, besides the resource's own account
 */
public record Caller(String identity, Optional<ClientSettings> client) {}
