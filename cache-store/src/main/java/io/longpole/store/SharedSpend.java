package io.longpole.store;

import io.longpole.engine.store.Account;
import io.longpole.engine.store.Charge;
import io.longpole.engine.store.Reservation;
import io.longpole.engine.store.SpendStore;
import io.longpole.input.settings.Budget.Period;
import io.longpole.input.settings.Money;
import io.longpole.input.settings.Settings;
import io.smallrye.mutiny.Uni;
import io.vertx.redis.client.Response;
import java.time.Clock;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * What clients and resources have spent and saved. Thread-safe.
 *
 * <p>The record is on the first shard, so that one script can check a client's and a resource's budget together, and no
 * reshard moves it. Everything counts for both its day and its month, so a budget may change its period.
 *
 * <p>Redis can lose the record or turn it back. So each service remembers the largest amount that it has seen of each
 * counter, and every script first raises the counters to those. Counters only grow, which makes that safe in any order. To
 * know all that the others have spent, a service calls {@link #sync} several times a second.
 */
public final class SharedSpend implements SpendStore {
    private static final Script RESERVE = Script.of("calls", "spend", "spend-reserve");
    private static final Script SYNC = Script.of("calls", "spend", "spend-sync");
    private static final Pattern AMOUNT = Pattern.compile("\\d{1,18}");

    private final Shards shards;
    private final Clock clock;
    private final String writer = Shard.randomToken();
    private final Map<SpendField, Long> seen = new ConcurrentHashMap<>();
    private final Map<Addition, Long> unsent = new ConcurrentHashMap<>();
    private final AtomicBoolean isSendingSoon = new AtomicBoolean();
    private Batch batch = new Batch(0, Map.of());

    private record Addition(Counter counter, Account account, LocalDate day) {}

    /** It is sent with every sync until one succeeds. */
    private record Batch(long number, Map<SpendField, Long> amounts) {}

    /** An account's figures for its current period. */
    public record Totals(Money spent, Money saved) {}

    public SharedSpend(Shards shards, Clock clock) {
        this.shards = shards;
        this.clock = clock;
    }

    /** The account of each client, and then of each resource. */
    public static List<Account> accountsOf(Settings settings) {
        return Stream.concat(
                        settings.search().clients().stream().map(Account::of),
                        settings.resources().stream().map(Account::of))
                .toList();
    }

    @Override
    public CompletableFuture<Reservation> reserve(Charge charge) {
        var known = new HashMap<SpendField, Long>();
        var counters = new ArrayList<SpendField>();
        var arguments = new ArrayList<Object>(List.of(charge.fee().billionths()));
        for (Account account : charge.accounts()) {
            for (Period period : Period.values()) {
                var charged = SpendField.of(Counter.CHARGED, account, period, charge.day());
                var refunded = SpendField.of(Counter.REFUNDED, account, period, charge.day());
                Stream.of(refunded, charged).forEach(field -> known.put(field, seen.getOrDefault(field, 0L)));
                String limit = account.budget()
                        .filter(budget -> budget.period() == period)
                        .map(budget -> Long.toString(budget.amount().billionths()))
                        .orElse("");
                counters.add(charged);
                arguments.addAll(List.of(charged.period(), charged.name(), refunded.name(), limit));
            }
        }
        return RedisStore.send(run(RESERVE, known, arguments).map(reply -> switch (reply.get(0)
                .toString()) {
            case "over" ->
                new Reservation.OverBudget(charge.accounts().get(reply.get(1).toInteger() / Period.values().length));
            case "paused" ->
                new Reservation.Paused(Duration.ofMillis(reply.get(1).toLong()));
            default -> {
                for (int i = 0; i < counters.size(); i++) {
                    remember(counters.get(i), reply.get(i + 1));
                }
                yield new Reservation.Granted();
            }
        }));
    }

    @Override
    public void add(Counter counter, Charge charge) {
        for (Account account : charge.accounts()) {
            unsent.merge(
                    new Addition(counter, account, charge.day()), charge.fee().billionths(), Long::sum);
        }
        // Savings come with every hit, and can wait for the next sync.
        if (counter != Counter.SAVED && isSendingSoon.compareAndSet(false, true)) {
            sync().eventually(() -> isSendingSoon.set(false)).subscribe().with(pause -> {}, failure -> {});
        }
    }

    /**
     * Puts back what Redis has lost, sends what has been added, and learns what others have.
     *
     * @return for how much longer reservations are paused
     */
    public Uni<Duration> sync() {
        return Uni.createFrom().deferred(() -> {
            LocalDate today = today();
            List<String> periods = List.of(Period.DAY.containing(today), Period.MONTH.containing(today));
            seen.keySet().removeIf(field -> !periods.contains(field.period()));
            Batch sent = nextBatch();
            var arguments = new ArrayList<Object>(periods);
            arguments.addAll(List.of(writer, sent.number()));
            arguments.addAll(SpendField.flatten(sent.amounts()));
            return run(SYNC, Map.copyOf(seen), arguments).map(reply -> {
                confirm(sent);
                for (int period = 0; period < periods.size(); period++) {
                    Response fields = reply.get(period + 1);
                    for (int i = 0; i < fields.size(); i += 2) {
                        remember(
                                new SpendField(
                                        periods.get(period), fields.get(i).toString()),
                                fields.get(i + 1));
                    }
                }
                return Duration.ofMillis(reply.get(0).toLong());
            });
        });
    }

    /** As of the last sync. */
    public Totals totalsOf(Account account) {
        LocalDate today = today();
        ToLongFunction<Counter> amount =
                counter -> seen.getOrDefault(SpendField.of(counter, account, account.period(), today), 0L);
        return new Totals(
                new Money(Math.max(0, amount.applyAsLong(Counter.CHARGED) - amount.applyAsLong(Counter.REFUNDED))),
                new Money(amount.applyAsLong(Counter.SAVED)));
    }

    private synchronized Batch nextBatch() {
        if (batch.amounts().isEmpty() && !unsent.isEmpty()) {
            var amounts = new HashMap<SpendField, Long>();
            for (Addition addition : List.copyOf(unsent.keySet())) {
                long amount = Objects.requireNonNull(unsent.remove(addition));
                for (Period period : Period.values()) {
                    amounts.merge(
                            SpendField.of(addition.counter(), addition.account(), period, addition.day()),
                            amount,
                            Long::sum);
                }
            }
            batch = new Batch(batch.number() + 1, amounts);
        }
        return batch;
    }

    private synchronized void confirm(Batch sent) {
        if (batch.number() == sent.number()) {
            batch = new Batch(sent.number(), Map.of());
        }
    }

    private Uni<Response> run(Script script, Map<SpendField, Long> known, List<Object> own) {
        var arguments = new ArrayList<Object>(List.of(known.size()));
        arguments.addAll(SpendField.flatten(known));
        arguments.addAll(own);
        return shards.get(0).run(script, arguments);
    }

    /** A damaged amount is ignored, and the next script replaces it. */
    private void remember(SpendField field, Response amount) {
        if (AMOUNT.matcher(amount.toString()).matches()) {
            seen.merge(field, Long.parseLong(amount.toString()), Math::max);
        }
    }

    private LocalDate today() {
        return Charge.dayOf(clock.millis());
    }
}
