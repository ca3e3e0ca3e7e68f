package io.longpole.store;

/**
 * How much the store holds.
 *
 * @param managedShards those whose lease a manager holds
 */
public record Usage(long entries, long bytes, long queries, int managedShards) {
    static final Usage NONE = new Usage(0, 0, 0, 0);

    Usage plus(Usage other) {
        return new Usage(
                entries + other.entries,
                bytes + other.bytes,
                queries + other.queries,
                managedShards + other.managedShards);
    }
}
