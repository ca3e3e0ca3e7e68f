package io.longpole.manager.lookup;

import static java.util.Comparator.comparing;
import static java.util.Comparator.comparingLong;
import static java.util.stream.Collectors.joining;

import io.longpole.engine.store.EntryHeader;
import io.longpole.engine.store.QueryId;
import io.longpole.store.Inspector;
import io.longpole.store.Inspector.Found;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.json.JsonObject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/** Reads a query's entries from the store, and asks its shard's {@link LookupResponder} what the policy makes of them. */
@Singleton
public class LookupService {
    private static final int MAX_VARIANTS = 20;
    private static final int OPEN_QUESTIONS = 16;
    private static final Duration POLL_INTERVAL = Duration.ofMillis(50);
    private static final Duration ANSWER_TIMEOUT = Duration.ofSeconds(2);

    private final Inspector inspector;

    public LookupService(Inspector inspector) {
        this.inspector = inspector;
    }

    /** The text must be spelt as it is cached. */
    public Uni<Lookup> find(String text) {
        return inspector.find(text, MAX_VARIANTS + 1).chain(all -> {
            List<Found> listed = all.stream()
                    .limit(MAX_VARIANTS)
                    .sorted(comparing(Found::description))
                    .toList();
            return ask(listed.stream().map(Found::id).toList())
                    .map(ranks -> new Lookup(
                            text,
                            listed.stream().map(found -> variant(found, ranks)).toList(),
                            all.size() > MAX_VARIANTS,
                            ranks.isPresent()));
        });
    }

    /** Empty if no manager answers in time, or Redis is too full to carry the question. */
    private Uni<Optional<JsonObject>> ask(List<QueryId> queries) {
        if (queries.isEmpty()) {
            return Uni.createFrom().item(Optional.of(new JsonObject()));
        }
        String correlationId = UUID.randomUUID().toString();
        String question = queries.stream().map(QueryId::value).collect(joining(" ", correlationId + " ", ""));
        return inspector
                .appendNote(queries.get(0), LookupResponder.QUESTIONS, question, OPEN_QUESTIONS)
                .chain(asked -> asked
                        ? awaitAnswer(queries.get(0), correlationId)
                        : Uni.createFrom().item(Optional.empty()));
    }

    private Uni<Optional<JsonObject>> awaitAnswer(QueryId query, String correlationId) {
        return Multi.createBy()
                .repeating()
                .uni(() -> inspector.note(query, LookupResponder.ANSWERS))
                .withDelay(POLL_INTERVAL)
                .indefinitely()
                .map(note -> note.map(JsonObject::new).map(answers -> answers.getJsonObject(correlationId)))
                .filter(Optional::isPresent)
                .toUni()
                .ifNoItem()
                .after(ANSWER_TIMEOUT)
                .recoverWithItem(Optional.empty());
    }

    private static Lookup.Variant variant(Found found, Optional<JsonObject> ranks) {
        EvictionRank rank = ranks.map(all -> all.getJsonObject(found.id().value()))
                .map(EvictionRank::fromJson)
                .orElse(EvictionRank.NONE);
        return new Lookup.Variant(
                found.description().replaceFirst("^[^&]*&?", ""),
                found.frequency(),
                timeOf(found.lastRequestMillis()),
                rank.value(),
                rank.lowestValue(),
                found.entries().stream()
                        .sorted(comparingLong(header -> -header.latencyMicros()))
                        .map(header -> entry(header, rank))
                        .toList());
    }

    private static Lookup.Entry entry(EntryHeader header, EvictionRank rank) {
        return new Lookup.Entry(
                header.resource(),
                header.isCached(),
                header.isCached() && rank.firstToLeave().contains(header.resource()),
                header.latencyMillis(),
                header.fee(),
                header.bytes(),
                timeOf(header.storedAtMillis()),
                timeOf(header.freshUntilMillis()),
                timeOf(header.expiresAtMillis()));
    }

    private static String timeOf(long millis) {
        return Instant.ofEpochMilli(millis).toString();
    }
}
