package io.longpole.manager.admin;

import static io.longpole.manager.admin.CacheApi.promptly;

import io.longpole.engine.store.Account;
import io.longpole.input.settings.Settings;
import io.longpole.store.SharedSpend;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.MediaType;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.security.SecurityRequirement;
import org.jspecify.annotations.Nullable;

/** Shows what clients and resources have spent and saved. */
@Path("/api/spend")
@Produces(MediaType.APPLICATION_JSON)
@SecurityRequirement(name = "adminToken")
public class SpendApi {
    private final SharedSpend spend;
    private final List<Account> accounts;

    record Spend(Map<String, AccountSpend> clients, Map<String, AccountSpend> resources) {}

    /** The budget is null where there is none, and the period is then the month. */
    record AccountSpend(
            BigDecimal spent, BigDecimal saved, @Nullable BigDecimal budget, String period) {}

    SpendApi(SharedSpend spend, Settings settings) {
        this.spend = spend;
        this.accounts = SharedSpend.accountsOf(settings);
    }

    @GET
    @Operation(
            summary =
                    "The fees that each client and resource has spent and saved in its current period, and its budget")
    public Uni<Spend> spend() {
        return promptly(spend.sync()).map(pause -> new Spend(of(Account.Kind.CLIENT), of(Account.Kind.RESOURCE)));
    }

    private Map<String, AccountSpend> of(Account.Kind kind) {
        var byName = new LinkedHashMap<String, AccountSpend>();
        for (Account account : accounts) {
            if (account.kind() == kind) {
                SharedSpend.Totals totals = spend.totalsOf(account);
                byName.put(
                        account.name(),
                        new AccountSpend(
                                totals.spent().toDecimal(),
                                totals.saved().toDecimal(),
                                account.budget()
                                        .map(budget -> budget.amount().toDecimal())
                                        .orElse(null),
                                account.period().label()));
            }
        }
        return byName;
    }
}
