package io.longpole.engine.store;

/** What a broker is to do about one entry. */
public sealed interface LockResult {
    /** Make the call. */
    record Granted() implements LockResult {}

    /** Another broker is calling: ask again soon. */
    record Busy(String holder) implements LockResult {}

    /** Another broker has got the answer. */
    record Answered(StoredEntry entry) implements LockResult {}

    /** The call that was awaited has failed, as its holder put it. */
    record Failed(String failure) implements LockResult {}

    /** The resource is not to be called for now, by anyone or in this caller's name. */
    record Suspended(SuspensionNotice notice, boolean isForEveryone) implements LockResult {}
}
