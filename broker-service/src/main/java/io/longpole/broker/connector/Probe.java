package io.longpole.broker.connector;

import io.longpole.engine.upstream.Result;
import java.util.List;
import java.util.Optional;

/**
 * What came of a trial call. Its text may be the resource's own, with the resource's secrets taken out.
 *
 * @param failure the reason that a client would be given
 * @param hints what may help to mend the settings
 */
public record Probe(List<Result> results, Optional<String> failure, List<String> hints) {}
