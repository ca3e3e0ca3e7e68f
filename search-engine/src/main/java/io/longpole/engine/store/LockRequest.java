package io.longpole.engine.store;

/**
 * What a broker lacks.
 *
 * @param isShared false if it will make a call of its own in any case, and only asks about suspensions
 * @param seenVersion of the entry that it has already found wanting, or 0
 * @param awaited the holder that {@link LockResult.Busy} named last time, or empty
 * @param caller in whose name the call would be made
 */
public record LockRequest(FillLock lock, boolean isShared, long seenVersion, String awaited, SuspensionScope caller) {
    public LockRequest awaiting(String holder) {
        return new LockRequest(lock, isShared, seenVersion, holder, caller);
    }
}
