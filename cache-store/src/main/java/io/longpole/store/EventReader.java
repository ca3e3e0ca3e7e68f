package io.longpole.store;

import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.engine.store.RequestReport;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads the fields of an event, as docs/redis-format.md describes them. It belongs to one thread. */
final class EventReader {
    private static final int QUERY_ID_LENGTH = 32;
    private static final int QUERY_ID_BYTES = 24;
    private static final int REMEMBERED_LISTS = 256;

    /** Most events name one of a few lists of resources. Sharing those spares splitting them, and hashing each name again. */
    private final Map<String, List<String>> resourceLists = new HashMap<>();

    /**
     * Empty for a kind of event that a later release added.
     *
     * @throws ShardLease.OutOfStepException if the event is damaged, since what it changed is then unknown
     */
    Optional<Event> read(Map<String, String> fields) {
        try {
            return decode(fields);
        } catch (IllegalArgumentException | ArithmeticException e) {
            throw new ShardLease.OutOfStepException("an event is damaged");
        }
    }

    static List<String> names(String list) {
        return list.isEmpty() ? List.of() : List.of(list.split(",", -1));
    }

    private List<String> resourcesOf(Map<String, String> fields) {
        if (resourceLists.size() == REMEMBERED_LISTS) {
            resourceLists.clear();
        }
        return resourceLists.computeIfAbsent(fields.getOrDefault("r", ""), EventReader::names);
    }

    private Optional<Event> decode(Map<String, String> fields) {
        String id = fields.getOrDefault("q", "");
        String costs = fields.getOrDefault("c", "");
        List<String> resources = resourcesOf(fields);
        String kind = fields.getOrDefault("k", "");
        String listed = fields.getOrDefault("s", "");
        List<EntryHeader> stored = kind.equals("search") ? List.of() : EntryHeaders.decodeAll(listed);
        return switch (kind) {
            case "request" -> Optional.of(requestOf(fields, stored, List.of()));
            case "search" -> Optional.of(requestOf(fields, stored, partsOf(listed, resources)));
            case "bypass" -> Optional.of(new Event.Bypassed(requestOf(fields, List.of(), List.of())));
            case "renewal" ->
                Optional.of(requestOf(fields, List.of(), List.of()))
                        .filter(call ->
                                call.asked().size() == 1 && call.served().size() == 1)
                        .map(call -> new Event.RenewalFailed(
                                call.query(),
                                call.asked().get(0),
                                call.timeMillis(),
                                call.served().get(0)));
            case "late" ->
                stored.stream().findFirst().map(entry -> new Event.StoredLate(queryOf(id), entry, !costs.isEmpty()));
            case "removal" -> Optional.of(new Event.Removed(queryOf(id), resources));
            case "purge" -> Optional.of(new Event.Purged(id, resources));
            default -> Optional.empty();
        };
    }

    private Event.Requested requestOf(Map<String, String> fields, List<EntryHeader> stored, List<QueryId> parts) {
        return new Event.Requested(
                queryOf(fields.getOrDefault("q", "")),
                Long.parseLong(fields.getOrDefault("t", "0")),
                resourcesOf(fields),
                stored,
                ResourceUsages.decodeAll(fields.getOrDefault("c", "")),
                Math.max(1, Math.min(RequestReport.MAX_TIMES, Integer.parseInt(fields.getOrDefault("x", "1")))),
                parts);
    }

    private static List<QueryId> partsOf(String list, List<String> resources) {
        List<QueryId> parts = names(list).stream().map(EventReader::queryOf).toList();
        if (parts.isEmpty() || parts.size() != resources.size()) {
            throw new IllegalArgumentException("not one query for each resource");
        }
        return parts;
    }

    private static QueryId queryOf(String id) {
        // Decoding refuses all but the URL-safe alphabet and padding, and is many times as fast as a pattern.
        if (id.length() != QUERY_ID_LENGTH || Base64.getUrlDecoder().decode(id).length != QUERY_ID_BYTES) {
            throw new IllegalArgumentException("no query id");
        }
        return new QueryId(id);
    }
}
