package io.longpole.engine.store;

import java.util.List;

/** The results of one claim, in the order of its requests. */
public record LockResults(CallStart start, List<LockResult> results) {}
