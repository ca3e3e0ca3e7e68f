package io.longpole.engine.store;

import io.longpole.input.settings.Budget;
import io.longpole.input.settings.ClientSettings;
import io.longpole.input.settings.ResourceSettings;
import java.util.Locale;
import java.util.Optional;

/** A client or a resource, as fees are counted against it. */
public record Account(Kind kind, String name, Optional<Budget> budget) {

    /** What has the account. */
    public enum Kind {
        CLIENT,
        RESOURCE;

        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    public static Account of(ClientSettings client) {
        return new Account(Kind.CLIENT, client.name(), client.budget());
    }

    public static Account of(ResourceSettings resource) {
        return new Account(Kind.RESOURCE, resource.name(), resource.limits().budget());
    }

    /** The period of its budget, or else the month. */
    public Budget.Period period() {
        return budget.map(Budget::period).orElse(Budget.Period.MONTH);
    }
}
