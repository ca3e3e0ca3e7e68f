package io.longpole.core.policy;

/** Spreads query ids, which are random hashes in a live cache but consecutive numbers in a simulation. */
final class Hashing {
    private Hashing() {}

    /** A one-to-one mix in which every bit of the result depends on every bit of the id. */
    static long mix(long id) {
        long hash = (id ^ (id >>> 32)) * 0x9e3779b97f4a7c15L;
        hash = (hash ^ (hash >>> 29)) * 0xbf58476d1ce4e5b9L;
        return hash ^ (hash >>> 32);
    }
}
