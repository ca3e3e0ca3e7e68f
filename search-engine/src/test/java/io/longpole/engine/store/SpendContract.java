package io.longpole.engine.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.longpole.input.settings.Budget;
import io.longpole.input.settings.Money;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** What the engine relies on. The spend in Redis and that in memory both pass it. */
public abstract class SpendContract {
    protected static final LocalDate DAY = LocalDate.parse("2026-03-30");
    protected static final Account CLIENT = account(Account.Kind.CLIENT, "0.3", Budget.Period.DAY);
    protected static final Account RESOURCE = account(Account.Kind.RESOURCE, "0.5", Budget.Period.MONTH);

    protected abstract SpendStore spend();

    @Test
    void feesAddUpExactlyToTheBudget() {
        assertThat(granted(5, DAY, CLIENT)).isEqualTo(3);
    }

    @Test
    void aFeeThatOneAccountRefusesCountsInNeither() {
        assertThat(granted(5, DAY, RESOURCE, CLIENT)).isEqualTo(3);

        assertThat(spend().reserve(charge(DAY, RESOURCE, CLIENT)).join()).isEqualTo(new Reservation.OverBudget(CLIENT));
        assertThat(granted(5, DAY, RESOURCE)).isEqualTo(2);
    }

    @Test
    void eachDayAndMonthHasItsOwnBudget() {
        assertThat(granted(5, DAY, RESOURCE, CLIENT)).isEqualTo(3);
        assertThat(granted(5, DAY.plusDays(1), RESOURCE, CLIENT)).isEqualTo(2);
        assertThat(granted(5, DAY.plusDays(2), RESOURCE, CLIENT)).isEqualTo(3);
    }

    @Test
    void aRefundCanBeSpentAgainAndASavingCannot() {
        granted(3, DAY, CLIENT);

        spend().add(SpendStore.Counter.SAVED, charge(DAY, CLIENT));
        spend().add(SpendStore.Counter.REFUNDED, charge(DAY, CLIENT));
        settle();

        assertThat(granted(5, DAY, CLIENT)).isOne();
    }

    /** Returns once all that was added has been counted. */
    protected void settle() {}

    private long granted(int tries, LocalDate day, Account... accounts) {
        return granted(spend(), tries, charge(day, accounts));
    }

    protected static long granted(SpendStore spend, int tries, Charge charge) {
        return IntStream.range(0, tries)
                .mapToObj(attempt -> spend.reserve(charge).join())
                .filter(Reservation.Granted.class::isInstance)
                .count();
    }

    /** Of 0.1, three of which are more than 0.3 as doubles. */
    protected static Charge charge(LocalDate day, Account... accounts) {
        return new Charge(Money.of(new BigDecimal("0.1")), List.of(accounts), day);
    }

    protected static Account account(Account.Kind kind, String budget, Budget.Period period) {
        return new Account(kind, "same-name", Optional.of(new Budget(Money.of(new BigDecimal(budget)), period)));
    }
}
