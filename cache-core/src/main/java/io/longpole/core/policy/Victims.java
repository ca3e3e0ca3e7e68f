package io.longpole.core.policy;

/** Receives the entries that a policy gives up. It must not call back into the policy. */
@FunctionalInterface
public interface Victims {
    /** Names one or more entries of a query. */
    void evict(long query, ResourceSet resources);
}
