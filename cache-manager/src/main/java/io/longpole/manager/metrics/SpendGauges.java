package io.longpole.manager.metrics;

import io.longpole.engine.store.Account;
import io.longpole.input.settings.Money;
import io.longpole.input.settings.Settings;
import io.longpole.store.SharedSpend;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.Startup;
import jakarta.inject.Singleton;
import java.util.function.Supplier;

/** What each client and resource has spent and saved in its current period. Every manager gives the same figures. */
@Startup
@Singleton
class SpendGauges {

    SpendGauges(SharedSpend spend, Settings settings, MeterRegistry registry) {
        for (Account account : SharedSpend.accountsOf(settings)) {
            gauge(
                    registry,
                    account,
                    "spent",
                    "Fees in the current period",
                    () -> spend.totalsOf(account).spent());
            gauge(
                    registry,
                    account,
                    "saved",
                    "Fees that the cache saved in it",
                    () -> spend.totalsOf(account).saved());
            account.budget()
                    .ifPresent(budget -> gauge(registry, account, "budget", "The most to spend in it", budget::amount));
        }
    }

    private static void gauge(
            MeterRegistry registry, Account account, String name, String description, Supplier<Money> amount) {
        String kind = account.kind().label();
        Gauge.builder("longpole." + kind + "." + name, () -> amount.get().toDecimal())
                .description(description)
                .tag(kind, account.name())
                .register(registry);
    }
}
