package io.longpole.core.policy;

import java.util.List;

/**
 * One search, as a policy sees it.
 *
 * @param asked the resources that the request named
 * @param stored the entries that it fetched and stored: none for a full hit, and fewer than it missed where a resource
 *     failed, was late or may not be stored
 */
public record Request(long query, long timeMillis, ResourceSet asked, List<Entry> stored) {
    /** Stands in for the request of a late entry whose query the policy does not hold. */
    static Request ofLateEntry(long query, long timeMillis, Entry entry) {
        return new Request(query, timeMillis, ResourceSet.of(entry.resource()), List.of(entry));
    }
}
