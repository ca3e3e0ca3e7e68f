package io.longpole.store;

import io.longpole.core.freshness.TtlLearner;
import io.longpole.engine.store.AgreementStore;
import io.longpole.engine.store.QueryId;
import io.vertx.redis.client.Command;
import io.vertx.redis.client.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The digests of sampled answers, each on its query's shard, and on the first shard what has been learned from them. */
public final class SharedAgreement implements AgreementStore {
    private static final Script EXCHANGE = Script.of("calls", "digests");
    private static final Script REPLACE = Script.of("calls", "learned-ttl");
    private static final Pattern DIGEST = Pattern.compile("(\\d{1,18}) (\\p{XDigit}*)");

    private final Shards shards;

    public SharedAgreement(Shards shards) {
        this.shards = shards;
    }

    @Override
    public CompletableFuture<Map<String, Digest>> exchange(QueryId query, List<Sample> answers) {
        var arguments = new ArrayList<Object>(
                List.of(Math.floorMod(query.number(), TtlLearner.SAMPLED_QUERIES / shards.count())));
        for (Sample answer : answers) {
            arguments.addAll(List.of(
                    answer.resource(),
                    Integer.toHexString((query.value() + answer.fingerprint()).hashCode()),
                    answer.digest().storedAtMillis(),
                    answer.digest().results(),
                    answer.horizon().toMillis()));
        }
        return RedisStore.send(shards.of(query).run(EXCHANGE, arguments).map(reply -> {
            var earlier = new HashMap<String, Digest>();
            for (int i = 0; i < answers.size(); i++) {
                Matcher digest = DIGEST.matcher(reply.get(i).toString());
                if (digest.matches()) {
                    earlier.put(
                            answers.get(i).resource(), new Digest(Long.parseLong(digest.group(1)), digest.group(2)));
                }
            }
            return earlier;
        }));
    }

    @Override
    public CompletableFuture<List<String>> readLearned(List<String> names) {
        Shard first = shards.get(0);
        Request request = Request.cmd(Command.MGET);
        names.forEach(name -> request.arg(first.key("agreement:" + name)));
        return RedisStore.send(shards.checked(first.send(request))
                .map(states -> IntStream.range(0, names.size())
                        .mapToObj(i -> Objects.toString(states.get(i), ""))
                        .toList()));
    }

    @Override
    public CompletableFuture<Boolean> replaceLearned(String name, String read, String next, Duration lifetime) {
        return RedisStore.send(shards.get(0)
                .run(REPLACE, List.of(name, read, next, lifetime.toMillis()))
                .map(replaced -> replaced.toInteger() == 1));
    }
}
