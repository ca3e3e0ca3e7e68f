package io.longpole.engine.guard;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.longpole.engine.freshness.LearnedTtl;
import io.longpole.engine.store.Account;
import io.longpole.engine.store.Booking;
import io.longpole.engine.store.Charge;
import io.longpole.engine.store.RedisTimeoutBudget;
import io.longpole.engine.store.StoreAccess;
import io.longpole.engine.time.Scheduler;
import io.longpole.engine.upstream.Upstream;
import io.longpole.engine.upstream.UpstreamQuery;
import io.longpole.input.settings.CallLimits;
import io.longpole.input.settings.ClientSettings;
import io.longpole.input.settings.Money;
import io.longpole.input.settings.Rate;
import io.longpole.input.settings.ResourceSettings;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** One search back end behind its guards. */
public final class Resource {
    /** Is added to the period of a rate, since calls that leave evenly spaced do not arrive so. */
    private static final Duration RATE_MARGIN = Duration.ofMillis(50);

    private final ResourceSettings settings;
    private final Money fee;
    private final Account account;
    private final StoreAccess access;
    private final String fingerprint;
    private final String fingerprintWithoutSafeSearch;
    private final Suspensions suspensions;
    private final LearnedTtl learnedTtl;
    private final RecentLatencies latencies = new RecentLatencies();
    private final Optional<SharedRate> refreshBudget;
    private final Guard guards;

    public Resource(ResourceSettings settings, Upstream upstream, StoreAccess access) {
        Scheduler scheduler = access.scheduler();
        CallLimits limits = settings.limits();
        this.settings = settings;
        this.fee = Money.of(BigDecimal.valueOf(settings.fee()));
        this.account = Account.of(settings);
        this.access = access;
        this.fingerprint = Fingerprint.of(settings);
        this.fingerprintWithoutSafeSearch = Fingerprint.withoutSafeSearch(settings);
        this.learnedTtl = learnedTtlOf(settings);
        this.suspensions = new Suspensions(settings, access);
        this.refreshBudget = limits.refreshBudget().map(rate -> shared(settings.name() + ":refresh", rate, access));

        // From the resource outwards. What lies inside Retry happens again for each attempt.
        var breaker = new CircuitBreaker(settings, upstream, suspensions, scheduler);
        Guard layers = breaker;
        if (limits.rate().isPresent()) {
            layers = breaker.unlessOpen(
                    new RateLimiter(shared(settings.name(), limits.rate().get(), access), scheduler, layers));
        }
        // Outside the rate limiter, so that a client without budget takes nobody's turn.
        if (settings.fee() > 0) {
            layers = breaker.unlessOpen(
                    new BudgetGuard(call -> chargeTo(call.caller.client()), access.spend(), scheduler, layers));
        }
        layers = new Retry(limits.retries(), scheduler, layers);
        layers = new Bulkhead(limits.concurrency(), scheduler, layers);
        this.guards = breaker.unlessOpen(layers);
    }

    private static SharedRate shared(String name, Rate rate, StoreAccess access) {
        return new SharedRate(name, new Rate(rate.calls(), rate.period().plus(RATE_MARGIN)), access);
    }

    public String name() {
        return settings.name();
    }

    public ResourceSettings settings() {
        return settings;
    }

    public Suspensions suspensions() {
        return suspensions;
    }

    /** One that has learned nothing yet, for a service that only reads what the brokers have. */
    public static LearnedTtl learnedTtlOf(ResourceSettings settings) {
        return new LearnedTtl(settings, Fingerprint.of(settings));
    }

    public LearnedTtl learnedTtl() {
        return learnedTtl;
    }

    /** Those of this broker's calls. */
    public RecentLatencies latencies() {
        return latencies;
    }

    /** Ties an entry to the settings that shaped it: after a change to them, the old entries are misses. */
    public String fingerprintFor(UpstreamQuery query) {
        return query.safeSearch().isEmpty() ? fingerprintWithoutSafeSearch : fingerprint;
    }

    /** The fee of a call made now. The resource's account comes first, since its being spent matters to every client. */
    public Charge chargeTo(Optional<ClientSettings> client) {
        return new Charge(
                fee,
                client.isPresent() ? List.of(account, Account.of(client.get())) : List.of(account),
                Charge.dayOf(access.scheduler().currentTimeMillis()));
    }

    /** The future never fails. */
    public CompletableFuture<CallResult> call(UpstreamQuery query, Caller caller, RedisTimeoutBudget redis) {
        return guards.call(new Invocation(query, caller, redis, settings, access.scheduler()));
    }

    /** Takes on refreshing an entry. Tells whether this broker is the first, and so the one to spend the budget on it. */
    public CompletableFuture<Boolean> claimRefresh(long entryVersion, Duration until, RedisTimeoutBudget redis) {
        String name = name() + ":refresh:" + Long.toHexString(entryVersion);
        return redis.read(
                access.store().book(name, new Rate(1, until), Duration.ZERO).thenApply(Booking::isBooked), false);
    }

    /** Spends one call of the budget for refreshing ahead, and tells whether there was one left. */
    public CompletableFuture<Boolean> bookRefresh(RedisTimeoutBudget redis) {
        return refreshBudget
                .filter(budget -> !suspensions.holdsForEveryone())
                .map(budget -> budget.book(Duration.ZERO, redis).thenApply(Booking::isBooked))
                .orElse(completedFuture(false));
    }
}
