package io.longpole.engine.store;

import io.longpole.input.settings.Money;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;

/** The fee of one call, the accounts in which it counts, and the day in UTC. */
public record Charge(Money fee, List<Account> accounts, LocalDate day) {
    private static final long MILLIS_A_DAY = Duration.ofDays(1).toMillis();

    public static LocalDate dayOf(long timeMillis) {
        return LocalDate.ofEpochDay(Math.floorDiv(timeMillis, MILLIS_A_DAY));
    }

    /** The first account that has a budget. */
    public Optional<Account> budgeted() {
        return accounts.stream().filter(account -> account.budget().isPresent()).findFirst();
    }
}
