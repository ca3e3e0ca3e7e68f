package io.longpole.manager.lookup;

import io.longpole.engine.store.QueryId;
import io.longpole.manager.index.ShardIndex;
import io.longpole.store.ShardLease;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonObject;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Answers the questions that a {@link LookupService} leaves in a shard. Only the shard's own thread may touch its policy, and
 * managers know nothing of each other, so the store carries both question and answer.
 *
 * <p>A question is a line: a correlation id, then query ids, with spaces between. The answer is a JSON object that has, under
 * each correlation id, the {@link EvictionRank} of each id.
 */
public final class LookupResponder {
    static final String QUESTIONS = "questions";
    static final String ANSWERS = "answers";

    private static final Pattern QUESTION = Pattern.compile("[\\w-]+( [\\w-]{32})+");

    private final ShardLease lease;
    private final ShardIndex index;
    private String answered = "";

    public LookupResponder(ShardLease lease, ShardIndex index) {
        this.lease = lease;
        this.index = index;
    }

    /** Costs one short read unless there is a new question. */
    public void answer() {
        String questions = lease.readNote(QUESTIONS).map(Buffer::toString).orElse("");
        if (questions.equals(answered)) {
            return;
        }
        var answers = new JsonObject();
        questions.lines().filter(QUESTION.asMatchPredicate()).forEach(question -> {
            List<String> words = List.of(question.split(" ", -1));
            var ranks = new JsonObject();
            words.stream()
                    .skip(1)
                    .forEach(id -> ranks.put(id, rate(new QueryId(id)).toJson()));
            answers.put(words.get(0), ranks);
        });
        lease.writeNote(ANSWERS, answers.toBuffer());
        answered = questions;
    }

    private EvictionRank rate(QueryId query) {
        return index.policy()
                .standing(query.number())
                .map(standing -> new EvictionRank(
                        index.namesOf(standing.firstToLeave()),
                        finite(standing.value()),
                        finite(standing.lowestValue())))
                .orElse(EvictionRank.NONE);
    }

    private static @Nullable Double finite(OptionalDouble value) {
        return value.stream().filter(Double::isFinite).boxed().findAny().orElse(null);
    }
}
