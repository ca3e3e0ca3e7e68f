package io.longpole.engine.store;

import io.longpole.input.settings.Money;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** Spend beside an {@link InMemoryStore}, and in the same condition. It keeps the promises of {@link SpendContract}. */
public final class InMemorySpend implements SpendStore {
    private final InMemoryStore store;
    private final Map<String, Long> amounts = new HashMap<>();
    public Supplier<Duration> pause = () -> Duration.ZERO;
    /** Each reservation waits for one of these. */
    public Supplier<CompletableFuture<Boolean>> delay = () -> CompletableFuture.completedFuture(true);

    public InMemorySpend(InMemoryStore store) {
        this.store = store;
    }

    @Override
    public CompletableFuture<Reservation> reserve(Charge charge) {
        return delay.get().thenCompose(over -> reserveNow(charge));
    }

    private CompletableFuture<Reservation> reserveNow(Charge charge) {
        return store.answer(() -> {
            for (Account account : charge.accounts()) {
                long left = account.budget()
                                .map(budget -> budget.amount().billionths())
                                .orElse(Long.MAX_VALUE)
                        - spent(account, charge.day()).billionths();
                if (charge.fee().billionths() > left) {
                    return new Reservation.OverBudget(account);
                }
            }
            if (pause.get().compareTo(Duration.ZERO) > 0) {
                return new Reservation.Paused(pause.get());
            }
            add(Counter.CHARGED, charge);
            return new Reservation.Granted();
        });
    }

    @Override
    public void add(Counter counter, Charge charge) {
        charge.accounts()
                .forEach(account -> amounts.merge(
                        keyOf(counter, account, charge.day()), charge.fee().billionths(), Long::sum));
    }

    public Money spent(Account account, LocalDate day) {
        return new Money(amounts.getOrDefault(keyOf(Counter.CHARGED, account, day), 0L)
                - amounts.getOrDefault(keyOf(Counter.REFUNDED, account, day), 0L));
    }

    public Money saved(Account account, LocalDate day) {
        return new Money(amounts.getOrDefault(keyOf(Counter.SAVED, account, day), 0L));
    }

    private static String keyOf(Counter counter, Account account, LocalDate day) {
        return counter + " " + account.kind() + " " + account.name() + " "
                + account.period().containing(day);
    }
}
