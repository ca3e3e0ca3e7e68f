package io.longpole.store;

import io.longpole.engine.store.Account;
import io.longpole.engine.store.SpendStore;
import io.longpole.input.settings.Budget;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One counter in the record of spend.
 *
 * @param period such as {@code 2026-03-01} or {@code 2026-03}
 * @param name such as {@code charged:client:support-bot}
 */
record SpendField(String period, String name) {

    static SpendField of(SpendStore.Counter counter, Account account, Budget.Period period, LocalDate day) {
        return new SpendField(
                period.containing(day),
                counter.name().toLowerCase(Locale.ROOT) + ":" + account.kind().label() + ":" + account.name());
    }

    /** As a script's arguments. */
    static List<Object> flatten(Map<SpendField, Long> amounts) {
        var arguments = new ArrayList<Object>();
        amounts.forEach((field, amount) -> arguments.addAll(List.of(field.period, field.name, amount)));
        return arguments;
    }
}
