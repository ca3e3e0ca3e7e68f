package io.longpole.broker.search;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.longpole.broker.resource.Resource;
import io.longpole.input.settings.Settings;
import io.longpole.store.QueryId;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Complete replies, kept in this broker for a moment so that a hot query needs neither Redis nor a merge. */
@Singleton
class NearCache {
    private static final long MAX_BYTES = 16 << 20;

    private final Duration lifetime;
    private final Clock clock;
    private final Cache<Key, Kept> replies;

    private record Key(QueryId query, List<Resource> resources) {
        Key(Inquiry search) {
            this(search.key().id(), search.resources());
        }
    }

    private record Kept(Reply reply, long expiresAtMillis, int bytes) {}

    NearCache(Settings settings, Clock clock) {
        this.lifetime = settings.cache().nearCache();
        this.clock = clock;
        this.replies = Caffeine.newBuilder()
                .expireAfterWrite(lifetime)
                .maximumWeight(MAX_BYTES)
                .weigher((Key key, Kept kept) -> kept.bytes())
                .executor(Runnable::run)
                .build();
    }

    Optional<Reply> get(Inquiry search) {
        return Optional.ofNullable(replies.getIfPresent(new Key(search)))
                .filter(kept -> clock.millis() < kept.expiresAtMillis())
                .map(Kept::reply);
    }

    /** Keeps the reply if no resource is missing from it. */
    void offer(Inquiry search, Reply reply) {
        if (lifetime.isZero()) {
            return;
        }
        List<Outcome.Answered> answered = reply.answered();
        if (answered.size() == reply.outcomes().size()) {
            List<Outcome> hits =
                    answered.stream().<Outcome>map(Outcome.Answered::asHit).toList();
            int bytes = answered.stream().mapToInt(hit -> hit.entry().bytes()).sum();
            replies.put(
                    new Key(search),
                    new Kept(new Reply(reply.results(), hits, false, true), reply.expiresAtMillis(), bytes));
        }
    }
}
